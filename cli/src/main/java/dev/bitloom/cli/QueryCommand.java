package dev.bitloom.cli;

import dev.bitloom.Bitloom;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.text.SqlScript;
import dev.bitloom.query.Database;
import dev.bitloom.query.Prepared;
import dev.bitloom.query.internal.engine.ResultCursor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Runs SQL on files, reading only the columns that it names.",
        footer = {
            "  bitloom query \"SELECT count(*) FROM 'flights.parquet' WHERE delay > 60\"",
            "  bitloom query --format csv --table f='2024/*.parquet' \"SELECT DISTINCT origin FROM f\"",
            "  bitloom query --format json - < report.sql"
        })
final class QueryCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(
            paramLabel = "SQL",
            description = "Statements between semicolons, or - to read them from standard input.")
    String sql = "";

    @Option(
            names = "--format",
            order = 1,
            paramLabel = "FORMAT",
            description = "table, csv, tsv or json. Default: table.")
    OutputFormat format = OutputFormat.TABLE;

    @Mixin
    EngineChoices engine = new EngineChoices();

    @Mixin
    CsvChoices csv;

    QueryCommand(Streams streams) {
        this.streams = streams;
        csv = new CsvChoices(streams);
    }

    @Override
    public Integer call() throws IOException {
        try (Database database = Bitloom.open(engine.chosen, csv.chosen)) {
            Map<String, Path> sources = engine.sources();
            String text = sql.equals("-") ? streams.readInput() : sql;
            List<String> statements = SqlScript.of(text).statements();
            // A lone statement goes as it is, so that an error gives its place in the user's text.
            List<Prepared> prepared = (statements.size() > 1 ? statements : List.of(text))
                    .stream().map(database::prepare).toList();
            sources.forEach(database::attach);
            for (Prepared statement : prepared) {
                try (BatchSource rows = ResultCursor.batches(statement.run())) {
                    if (statement.returnsRows()) {
                        format.print(rows, streams, csv.chosen.rawText());
                    }
                }
            }
        }
        return 0;
    }
}
