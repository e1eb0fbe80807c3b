package dev.bitloom.cli;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.text.TextTable;
import dev.bitloom.query.Database;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser.ParseContext;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** The shell on a terminal. No other command loads JLine. */
final class TerminalPrompt {
    private TerminalPrompt() {}

    static void run(Shell shell, Database database) throws IOException {
        try (Terminal terminal =
                TerminalBuilder.builder().system(true).dumb(true).build()) {
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .appName("bitloom")
                    .parser(TerminalPrompt::parse)
                    .completer(new SqlCompleter(database))
                    .variable(LineReader.HISTORY_FILE, historyFile())
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "    ...> ")
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .build();
            terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
            terminal.writer().println("Bitloom " + Version.TEXT + ". End SQL with a semicolon, or type .help");
            for (boolean more = true; more; ) {
                more = turn(shell, reader, terminal);
            }
        }
    }

    private static boolean turn(Shell shell, LineReader reader, Terminal terminal) {
        String input;
        try {
            input = reader.readLine("bitloom> ");
        } catch (UserInterruptException dropped) {
            return true;
        } catch (EndOfFileException end) {
            return false;
        }
        int columns = terminal.getSize().getColumns();
        StandardStreams streams = new StandardStreams(
                System.in,
                new BufferedWriter(terminal.writer()),
                terminal.writer(),
                columns > 0 ? columns : TextTable.UNLIMITED,
                true);
        try {
            return shell.run(input, streams);
        } catch (RuntimeException | OutOfMemoryError e) {
            streams.flush();
            Main.fail(streams, e);
            return true;
        }
    }

    private static ParsedLine parse(String line, int cursor, ParseContext context) {
        if (context == ParseContext.ACCEPT_LINE && !Shell.isComplete(line)) {
            throw new EOFError(-1, -1, "The statement has no semicolon yet");
        }
        return SqlCompleter.Word.at(line, cursor);
    }

    // Queries may hold private values, so only their author may read the file.
    private static @Nullable Path historyFile() {
        String chosen = System.getenv("BITLOOM_HISTORY");
        Path file = chosen != null ? Path.of(chosen) : Path.of(System.getProperty("user.home"), ".bitloom_history");
        try {
            if (!Files.exists(file)
                    && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            return Files.isRegularFile(file) || !Files.exists(file) ? file : null;
        } catch (IOException unwritable) {
            return null;
        }
    }
}
