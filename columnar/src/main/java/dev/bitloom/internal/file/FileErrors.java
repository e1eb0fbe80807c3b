package dev.bitloom.internal.file;

import dev.bitloom.error.BitloomException;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts failures of the file system, and text that came from a file, into words for users. */
public final class FileErrors {
    private FileErrors() {}

    public static BitloomException reading(Object file, IOException e) {
        return e instanceof NoSuchFileException
                ? new BitloomException(BitloomException.Kind.NOT_FOUND, file + " does not exist.", e)
                : new BitloomException(BitloomException.Kind.IO, "Cannot read " + file + ": " + reason(e) + ".", e);
    }

    public static BitloomException writing(Object file, IOException e) {
        String reason = e instanceof NoSuchFileException ? "its folder does not exist" : reason(e);
        return new BitloomException(BitloomException.Kind.IO, "Cannot write " + file + ": " + reason + ".", e);
    }

    public static BitloomException damaged(Object file, String cause, @Nullable Throwable source) {
        return new BitloomException(
                BitloomException.Kind.CORRUPT,
                file + " is damaged: " + cause + ". Copy or write it again from its source.",
                source);
    }

    private static String reason(IOException e) {
        return switch (e) {
            case AccessDeniedException _ -> "permission denied";
            case ClosedByInterruptException _ -> "the thread was interrupted";
            case FileSystemException known when known.getReason() != null -> known.getReason();
            default -> Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
        };
    }
}
