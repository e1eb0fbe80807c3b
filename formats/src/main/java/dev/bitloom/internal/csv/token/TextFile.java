package dev.bitloom.internal.csv.token;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import dev.bitloom.csv.CsvOptions;
import dev.bitloom.csv.CsvOptions.Compression;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.disk.FileErrors;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;

/**
 * A file as the text that it holds, whatever its compression and encoding.
 *
 * @param guessed whether neither the file nor an option names the encoding
 */
public record TextFile(Path path, Compression compression, Charset charset, boolean guessed, CsvOptions options) {
    /** A pattern for the suffix of a compressed file, which may follow .csv or .tsv in its name. */
    public static final String PACKED = "(\\.(gz|zstd?))?";

    private static final int HEAD = 512;
    private static final int BUFFER = 1 << 16;
    // The JDK copies each read through a native buffer of its size, which every thread then keeps.
    public static final int LONGEST_READ = 1 << 18;

    public static TextFile of(Path path, CsvOptions options) {
        TextFile file = new TextFile(path, Compression.NONE, StandardCharsets.UTF_8, true, options);
        try {
            byte[] head = file.head(HEAD);
            Compression compression = options.compression().orElse(compression(head));
            if (compression != Compression.NONE) {
                file = new TextFile(path, compression, file.charset, true, options);
                head = file.head(HEAD);
            }
            Charset marked = CharsetFinder.marked(head);
            return marked != null
                    ? file.in(marked)
                    : options.encoding().map(file::in).orElse(file);
        } catch (IOException e) {
            throw file.failure(e);
        }
    }

    private static Compression compression(byte[] head) {
        String magic = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        // Parallel compressors begin with a frame to skip.
        boolean zstd = magic.equals("28b52ffd") || (magic.startsWith("5") && magic.endsWith("2a4d18"));
        return magic.startsWith("1f8b") ? Compression.GZIP : zstd ? Compression.ZSTD : Compression.NONE;
    }

    TextFile in(Charset known) {
        return new TextFile(path, compression, known, false, options);
    }

    /** Whether a position in the text is that position in the file. */
    public boolean isVerbatim() {
        return compression == Compression.NONE && charset.equals(StandardCharsets.UTF_8);
    }

    public byte[] head(int length) throws IOException {
        try (InputStream in = bytes()) {
            return in.readNBytes(length);
        }
    }

    /** The bytes, decompressed but not decoded. */
    InputStream bytes() throws IOException {
        InputStream in = Files.newInputStream(path);
        try {
            return switch (compression) {
                case NONE -> in;
                case GZIP -> new GZIPInputStream(in, BUFFER);
                case ZSTD -> Zstd.open(new BufferedInputStream(in, BUFFER));
            };
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    /** The text in UTF-8. A file that is said to be in UTF-8 is not checked here. */
    public InputStream utf8() throws IOException {
        return charset.equals(StandardCharsets.UTF_8) ? bytes() : new Utf8Transcoder(bytes(), charset);
    }

    /** Compresses what is written. Closing it ends the compressed data, and leaves the target open. */
    public static OutputStream packing(OutputStream target, Compression compression) throws IOException {
        OutputStream out = new BufferedOutputStream(target, BUFFER) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
        return switch (compression) {
            case NONE -> out;
            case GZIP -> new GZIPOutputStream(out, BUFFER);
            case ZSTD -> Zstd.packing(out);
        };
    }

    /** Fills a range of an array, and returns where the bytes end: before {@code to} only at the end of the stream. */
    public static int fill(InputStream in, byte[] target, int from, int to) throws IOException {
        int at = from;
        for (int read; at < to && (read = in.read(target, at, Math.min(to - at, LONGEST_READ))) >= 0; ) {
            at += read;
        }
        return at;
    }

    public BitloomException interrupted(IOException e) {
        return new BitloomException(BitloomException.Kind.CANCELLED, "Reading " + path + " was interrupted.", e);
    }

    public BitloomException failure(IOException e) {
        if (e instanceof ClosedByInterruptException
                || (e instanceof InterruptedIOException
                        && Thread.currentThread().isInterrupted())) {
            return interrupted(e);
        }
        if (e instanceof CharacterCodingException) {
            return new BitloomException(
                    BitloomException.Kind.CORRUPT,
                    path + " has bytes that are not " + charset
                            + ". Correct them, or name its encoding with --encoding.",
                    e);
        }
        boolean broken = switch (compression) {
            case NONE -> false;
            case GZIP -> e instanceof EOFException || e instanceof ZipException;
            case ZSTD -> Zstd.isDamage(e);
        };
        if (!broken) {
            return FileErrors.reading(path, e);
        }
        String name = compression == Compression.GZIP ? "gzip" : "zstd";
        return options.compression().isPresent()
                ? new BitloomException(
                        BitloomException.Kind.CORRUPT,
                        path + " is not whole " + name + " data. Check --compression.",
                        e)
                : FileErrors.damaged(
                        path,
                        "its " + name + " data is "
                                + (e instanceof EOFException ? "cut short" : "cut short or altered"),
                        e);
    }

    /** A class of its own, so that other files need no zstd on the class path. */
    private static final class Zstd {
        // As large as `zstd --long=31` makes it.
        private static final int LARGEST_WINDOW_BITS = 31;

        static InputStream open(InputStream in) throws IOException {
            return new ZstdInputStreamNoFinalizer(in).setLongMax(LARGEST_WINDOW_BITS);
        }

        static OutputStream packing(OutputStream out) throws IOException {
            return new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
        }

        static boolean isDamage(IOException e) {
            return e instanceof ZstdIOException;
        }
    }
}
