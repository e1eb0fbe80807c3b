package dev.bitloom.cli;

import dev.bitloom.error.BitloomException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;

/** Runs a command, and turns every failure into one message and an exit status. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        Jvm.prepare();
        Streams streams = Streams.ofProcess(new FileOutputStream(FileDescriptor.out));
        String rehearsal = System.getProperty("bitloom.rehearse");
        System.exit(rehearsal == null ? run(streams, args) : Rehearsal.run(Path.of(rehearsal)));
    }

    static int run(Streams streams, String... args) {
        try {
            try {
                QueryJob plain = QueryJob.ofPlainArguments(args, streams);
                return plain != null ? plain.run(streams) : Grammar.execute(streams, args);
            } finally {
                streams.flush();
            }
        } catch (RuntimeException | Error e) {
            return fail(streams, e);
        }
    }

    static int fail(Streams streams, Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException wrapped ? wrapped.getCause() : failure;
        String message = String.valueOf(cause == null ? null : cause.getMessage());
        if (cause instanceof IOException && message.toLowerCase(Locale.ROOT).contains("pipe")) {
            // The reader has all that it wants, as with head.
            return 0;
        }
        streams.error(
                switch (cause) {
                    case BitloomException _, SQLException _ -> message;
                    case IOException _ -> "Cannot read the input or write the output: " + message + ".";
                    case OutOfMemoryError _ ->
                        "Out of memory (" + message + "). Give Java more, for example with JAVA_OPTS=-Xmx8g.";
                    case null, default ->
                        "Internal error: " + failure + ". JAVA_OPTS=-Dbitloom.debug=true shows where.";
                });
        if (Boolean.getBoolean("bitloom.debug")) {
            failure.printStackTrace(streams.err);
        }
        return 1;
    }
}
