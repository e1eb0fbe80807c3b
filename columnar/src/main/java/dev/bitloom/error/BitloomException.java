package dev.bitloom.error;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A failure caused by input or by a limit. Its message is meant for users: it names the thing, the cause and, where
 * there is one, the way out. Misuse of the Java API throws the JDK's usual unchecked exceptions instead.
 */
public final class BitloomException extends RuntimeException {
    /** What went wrong, for programs. Later releases may add kinds. */
    public enum Kind {
        /** SQL text that does not parse. */
        SYNTAX,
        /** A table, column or file that does not exist. */
        NOT_FOUND,
        /** A table or file that would be overwritten. */
        ALREADY_EXISTS,
        /** A query or schema that breaks a rule of naming, typing or grouping. */
        INVALID,
        /** A construct, type or format that Bitloom does not handle. */
        UNSUPPORTED,
        /** A number that does not fit its type. */
        OVERFLOW,
        /** A value that cannot be converted, or that a function does not accept. */
        CONVERSION,
        /** Bytes that are damaged, or are not in the format that they claim. */
        CORRUPT,
        /** A failure to read or write. */
        IO,
        /** An action that a setting forbids. */
        DENIED,
        /** Input beyond a stated limit of size or nesting. */
        LIMIT,
        /** Work that needs more memory than it may use. */
        MEMORY,
        /** Work that was cancelled or interrupted. */
        CANCELLED,
        /** Work that ran past its time limit. */
        TIMEOUT
    }

    private final Kind kind;

    public BitloomException(Kind kind, String message) {
        this(kind, message, null);
    }

    public BitloomException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
