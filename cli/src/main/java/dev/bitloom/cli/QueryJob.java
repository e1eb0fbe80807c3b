package dev.bitloom.cli;

import dev.bitloom.Bitloom;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.client.ResultText;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.driver.FolderTables;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.Settings;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What {@code query} was asked to do. */
record QueryJob(String sql, Map<String, Path> tables, OutputFormat format, Settings settings, CsvOptions csv) {
    /**
     * Reads the usual form of the command: valid values for --format, --threads and --table, and then the SQL. Anything
     * else gives null and is left to picocli, whose classes are too old for the JVM's cache and would double the time of a
     * short query.
     */
    static @Nullable QueryJob ofPlainArguments(String[] args, StandardStreams streams) {
        if (args.length == 0
                || args.length % 2 != 0
                || !args[0].equals("query")
                || args[args.length - 1].startsWith("-")) {
            return null;
        }
        Map<String, Path> tables = new LinkedHashMap<>();
        OutputFormat format = OutputFormat.TABLE;
        Settings settings = Settings.defaults();
        Set<String> given = new HashSet<>();
        try {
            for (int i = 1; i < args.length - 1; i += 2) {
                String value = args[i + 1];
                if (value.startsWith("-") || (!given.add(args[i]) && !args[i].equals("--table"))) {
                    return null;
                }
                switch (args[i]) {
                    case "--format" -> format = OutputFormat.valueOf(value.toUpperCase(Locale.ROOT));
                    case "--threads" -> settings = settings.withThreads(Integer.parseInt(value));
                    case "--table" -> addTable(tables, value);
                    default -> {
                        return null;
                    }
                }
            }
        } catch (IllegalArgumentException forPicocliToExplain) {
            return null;
        }
        return new QueryJob(
                args[args.length - 1],
                tables,
                format,
                settings,
                CsvOptions.defaults().withNotices(streams::notice));
    }

    /** Takes NAME=FILE, or a file alone. */
    static void addTable(Map<String, Path> tables, String argument) {
        int split = new File(argument).exists() ? -1 : argument.indexOf('=');
        if (split == 0 || split == argument.length() - 1) {
            throw new IllegalArgumentException("--table takes NAME=FILE, not \"" + argument + "\".");
        }
        Path source = Path.of(argument.substring(split + 1));
        String name = split < 0 ? FolderTables.tableName(source) : argument.substring(0, split);
        if (tables.put(name, source) != null) {
            throw new IllegalArgumentException("--table gives the name \"" + name + "\" twice.");
        }
    }

    private List<Prepared> prepare(Database database) {
        List<String> statements = SqlScript.of(sql).statements();
        if (statements.size() <= 1) {
            return List.of(database.prepare(sql));
        }
        List<Prepared> prepared = new ArrayList<>();
        int end = 0;
        for (String statement : statements) {
            int start = sql.indexOf(statement, end);
            end = start + statement.length();
            try {
                prepared.add(database.prepare(statement));
            } catch (BitloomException e) {
                // Again behind blanks, so that the error gives its place in the user's text.
                database.prepare(
                        sql.substring(0, start).replaceAll("[^\n]", " ").concat(statement));
                throw e;
            }
        }
        return prepared;
    }

    /** Returns the exit status. */
    int run(StandardStreams streams) {
        try (Database database = Bitloom.open(settings, csv)) {
            List<Prepared> prepared = prepare(database);
            tables.forEach(database::attach);
            for (Prepared statement : prepared) {
                try (BatchSource rows = ResultText.rows(statement)) {
                    if (statement.returnsRows()) {
                        format.print(rows, streams, csv.rawText());
                    }
                }
            }
        }
        return 0;
    }
}
