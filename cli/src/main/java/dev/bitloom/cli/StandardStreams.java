package dev.bitloom.cli;

import dev.bitloom.file.Progress;
import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.internal.text.TextTable;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;

/** The input and outputs of a command. Results go to {@link #out}, and all else to standard error. */
final class StandardStreams {
    private static final int USUAL_COLUMNS = 120;
    private static final int BAR = 30;
    private static final long REDRAW_NANOS = 100_000_000;

    final InputStream in;
    final Writer out;
    final PrintWriter err;
    /** The width of the terminal that shows the results, or {@link TextTable#UNLIMITED}. */
    final int columns;

    private final boolean watched;
    private final Set<String> noticed = new HashSet<>();
    private int statusWidth;
    private long lastDrawn = System.nanoTime();

    /** {@code watched} says that the error stream is a terminal. */
    StandardStreams(InputStream in, Writer out, Writer err, int columns, boolean watched) {
        this.in = in;
        this.out = out;
        this.err = new PrintWriter(err, true);
        this.columns = columns;
        this.watched = watched;
    }

    // The launcher says which streams are terminals, since Java can only tell whether input and output both are.
    static StandardStreams ofProcess(OutputStream out) {
        Integer given = Integer.getInteger("bitloom.columns");
        int columns = given != null ? given : System.console() != null ? USUAL_COLUMNS : 0;
        return new StandardStreams(
                System.in,
                new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8), 1 << 15),
                new OutputStreamWriter(System.err, StandardCharsets.UTF_8),
                columns > 0 ? columns : TextTable.UNLIMITED,
                given != null ? Boolean.getBoolean("bitloom.watched") : columns > 0);
    }

    /** Java tells of a closed pipe only in the system's language, so one is broken here to learn the words. */
    static boolean isClosedPipe(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        try {
            Pipe pipe = Pipe.open();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                pipe.source().close();
                sink.write(ByteBuffer.allocate(1));
            }
        } catch (IOException broken) {
            if (message.equals(broken.getMessage())) {
                return true;
            }
        }
        // On Windows, Java's own pipes are sockets.
        return message.startsWith("The pipe ");
    }

    void line(String text) {
        clearStatus();
        try {
            out.append(text).append('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void flush() {
        clearStatus();
        err.flush();
        try {
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    String readInput() throws IOException {
        return SqlScript.reader(in).readAllAsString();
    }

    synchronized void error(String message) {
        clearStatus();
        message.lines().forEach(line -> err.println(Printable.escape(line)));
    }

    /** Says a thing once. */
    synchronized void notice(String message) {
        if (noticed.add(message)) {
            error("Note: " + Printable.escape(message));
        }
    }

    /** Shows a line on a terminal until the next output replaces it. */
    synchronized void status(String text) {
        if (watched) {
            String shown = Printable.cut(Printable.escape(text), Math.min(columns, 80) - 1);
            err.print("\r" + shown + " ".repeat(Math.max(0, statusWidth - Printable.width(shown))));
            err.flush();
            statusWidth = Printable.width(shown);
        }
    }

    private synchronized void clearStatus() {
        if (statusWidth > 0) {
            err.print("\r" + " ".repeat(statusWidth) + "\r");
            err.flush();
            statusWidth = 0;
        }
    }

    Progress progress(String verb) {
        return (done, total) -> {
            if (watched && System.nanoTime() - lastDrawn > REDRAW_NANOS) {
                lastDrawn = System.nanoTime();
                double share = Math.min(1, (double) done / total);
                int filled = (int) (BAR * share);
                status(verb
                        + (total > 0
                                ? " " + "█".repeat(filled) + "░".repeat(BAR - filled) + " " + (int) (100 * share) + "%"
                                : "")
                        + "  " + Quantities.count(done, "row"));
            }
        };
    }
}
