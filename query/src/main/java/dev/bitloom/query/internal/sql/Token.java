package dev.bitloom.query.internal.sql;

import java.util.Locale;

/** One word, literal or symbol. The text of a string or a quoted name is without its quotes. */
record Token(Type type, String text, int position) {
    enum Type {
        WORD,
        QUOTED,
        STRING,
        NUMBER,
        SYMBOL,
        END
    }

    /** Whether this is the given keyword, in any case, or the given symbol. */
    boolean is(String expected) {
        return (type == Type.WORD || type == Type.SYMBOL) && text.equalsIgnoreCase(expected);
    }

    String upper() {
        return text.toUpperCase(Locale.ROOT);
    }
}
