package dev.bitloom.internal.driver.base;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.text.Quantities;
import java.sql.ResultSet;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.Objects;

/** Gives failures their JDBC classes and SQL states. */
public final class SqlErrors {
    public static final String READ_ONLY = "The connection is read-only, so it cannot change tables or write files.";

    private SqlErrors() {}

    public static SQLException of(RuntimeException failure) {
        if (!(failure instanceof BitloomException known)) {
            return new SQLException(
                    Objects.requireNonNullElse(failure.getMessage(), failure.toString()), "HY000", failure);
        }
        String message = known.getMessage();
        return switch (known.kind()) {
            case SYNTAX -> new SQLSyntaxErrorException(message, "42601", known);
            case NOT_FOUND -> new SQLSyntaxErrorException(message, "42704", known);
            case ALREADY_EXISTS -> new SQLSyntaxErrorException(message, "42710", known);
            case INVALID -> new SQLSyntaxErrorException(message, "42000", known);
            case DENIED -> new SQLSyntaxErrorException(message, "42501", known);
            case UNSUPPORTED -> new SQLFeatureNotSupportedException(message, "0A000", known);
            case OVERFLOW -> new SQLDataException(message, "22003", known);
            case CONVERSION -> new SQLDataException(message, "22018", known);
            case CORRUPT -> new SQLException(message, "XX001", known);
            case IO -> new SQLException(message, "58030", known);
            case LIMIT -> new SQLException(message, "54000", known);
            case MEMORY -> new SQLException(message, "53200", known);
            case CANCELLED -> new SQLException(message, "57014", known);
            case TIMEOUT -> new SQLTimeoutException(message, "57014", known);
        };
    }

    public static SQLException unsupported(String what) {
        return new SQLFeatureNotSupportedException(what + " is not supported.", "0A000");
    }

    public static void requireForward(int direction) throws SQLException {
        if (direction != ResultSet.FETCH_FORWARD) {
            throw unsupported("Fetching in any direction but forward");
        }
    }

    public static void requireNotNegative(long value, String what) throws SQLException {
        if (value < 0) {
            throw new SQLException("The " + what + " must not be negative: " + value + ".", "HY024");
        }
    }

    /** The position from 0 of a column or parameter that JDBC counts from 1. */
    public static int index(int position, int count, String noun) throws SQLException {
        if (position < 1 || position > count) {
            throw new SQLException(
                    "There is no " + noun + " " + position + " among " + Quantities.count(count, noun)
                            + ", which count from 1.",
                    "07009");
        }
        return position - 1;
    }
}
