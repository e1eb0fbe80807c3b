package dev.bitloom.internal.text;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.Temporal;

/**
 * Reads dates and times that a program wrote in strict ISO 8601, where a space may stand for the T. Any other text is a
 * {@link java.time.DateTimeException}. SQL's casts and the CSV reader accept looser spellings, each by its own grammar.
 */
public final class IsoTemporal {
    private IsoTemporal() {}

    /** A {@code LocalDate}, a {@code LocalTime} or a {@code LocalDateTime}. */
    public static Temporal parseLocal(String text) {
        if (text.indexOf(':') < 0) {
            return LocalDate.parse(text);
        }
        return text.indexOf('-') < 0 ? LocalTime.parse(text) : LocalDateTime.parse(text.replace(' ', 'T'));
    }

    /** As {@link #parseLocal}, or an {@code OffsetDateTime} if a timestamp ends in an offset. */
    public static Temporal parse(String text) {
        String iso = text.replace(' ', 'T');
        return iso.matches(".*T.*[-+Z].*") ? OffsetDateTime.parse(iso) : parseLocal(iso);
    }
}
