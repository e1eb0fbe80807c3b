package dev.bitloom.cli;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.client.ResultText;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Runs what is typed at the prompt or piped to it: SQL, and commands that start with a dot. */
final class Shell {
    static final List<String> COMMANDS = List.of(".help", ".tables", ".schema", ".format", ".rows", ".timer", ".quit");

    private static final int USUAL_ROWS = 100;
    private static final String HELP = """
            End SQL with a semicolon. Tab completes, Ctrl-R searches the history, Ctrl-C cancels and Ctrl-D leaves.
              CREATE TABLE t AS SELECT * FROM 'file';   loads a file
              .tables                                   lists the tables
              .schema TABLE                             lists its columns
              .format table|csv|tsv|json                sets how rows are printed
              .rows N|all                               sets how many rows of a table are shown
              .timer on|off                             shows how long each statement takes
              .quit                                     leaves""";

    private final Database database;
    private final boolean raw;
    private OutputFormat format;
    private long rowLimit;
    private boolean timer;
    private volatile @Nullable Prepared running;

    Shell(Database database, OutputFormat format, boolean raw, boolean interactive) {
        this.database = database;
        this.format = format;
        this.raw = raw;
        timer = interactive;
        rowLimit = interactive ? USUAL_ROWS : Long.MAX_VALUE;
    }

    static boolean isComplete(String input) {
        return isCommand(input) || SqlScript.of(input).terminated();
    }

    private static boolean isCommand(String input) {
        String text = input.strip();
        return text.startsWith(".") || text.matches("(?i)(exit|quit|help);?");
    }

    void runScript(StandardStreams streams) throws IOException {
        BufferedReader lines = SqlScript.reader(streams.in);
        StringBuilder input = new StringBuilder();
        long start = 1;
        long read = 0;
        for (String line; (line = lines.readLine()) != null; ) {
            read++;
            // Until a statement is under way, each line may be a command.
            boolean first = input.isEmpty();
            input.append(line).append('\n');
            if ((first || line.contains(";") || line.contains("*/")) && isComplete(input.toString())) {
                if (!runFromLine(start, input.toString(), streams)) {
                    return;
                }
                start = read + 1;
                input.setLength(0);
            }
        }
        runFromLine(start, input.toString(), streams);
    }

    private boolean runFromLine(long line, String input, StandardStreams streams) {
        try {
            return run(input, streams);
        } catch (BitloomException e) {
            throw new BitloomException(e.kind(), "In the statement from line " + line + ": " + e.getMessage(), e);
        }
    }

    /** Returns false when asked to leave. */
    boolean run(String input, StandardStreams streams) {
        if (isCommand(input)) {
            return command(input.strip().replaceAll("^\\.|;$", "").split("\\s+", 2), streams);
        }
        for (String sql : SqlScript.of(input).statements()) {
            statement(sql, streams);
        }
        return true;
    }

    void cancel() {
        Prepared statement = running;
        if (statement != null) {
            statement.cancel();
        }
    }

    private void statement(String sql, StandardStreams streams) {
        long start = System.nanoTime();
        Prepared statement = database.prepare(sql);
        running = statement;
        String outcome = "Done";
        try (BatchSource rows = ResultText.rows(statement)) {
            if (statement.returnsRows()) {
                boolean table = format == OutputFormat.TABLE;
                long count = table ? OutputFormat.table(rows, streams, rowLimit) : format.print(rows, streams, raw);
                outcome = Quantities.count(count, "row");
                if (table && count > rowLimit) {
                    outcome = "The first " + Quantities.count(rowLimit, "row");
                    streams.flush();
                    streams.error("There are more rows. To see them, type .rows all");
                }
            }
        }
        streams.flush();
        if (timer) {
            streams.error(outcome + " in " + Quantities.time((double) (System.nanoTime() - start)));
        }
    }

    private boolean command(String[] words, StandardStreams streams) {
        String name = words[0].toLowerCase(Locale.ROOT);
        String argument = words.length < 2 ? "" : words[1];
        switch (name) {
            case "quit", "exit" -> {
                return false;
            }
            case "help" -> streams.line(HELP);
            case "tables" -> statement("SHOW TABLES", streams);
            case "schema" -> statement("DESCRIBE " + require(argument, ".+", ".schema TABLE"), streams);
            case "format" ->
                format = OutputFormat.valueOf(require(argument, "table|csv|tsv|json", ".format table|csv|tsv|json")
                        .toUpperCase(Locale.ROOT));
            case "rows" ->
                rowLimit = require(argument, "\\d{1,18}|all", ".rows N|all").equals("all")
                        ? Long.MAX_VALUE
                        : Long.parseLong(argument);
            case "timer" -> timer = require(argument, "on|off", ".timer on|off").equals("on");
            default ->
                throw new BitloomException(
                        BitloomException.Kind.SYNTAX, "There is no command ." + name + ". Type .help for the list.");
        }
        streams.flush();
        return true;
    }

    private static String require(String argument, String pattern, String usage) {
        if (!argument.matches(pattern)) {
            throw new BitloomException(BitloomException.Kind.SYNTAX, "Usage: " + usage);
        }
        return argument;
    }
}
