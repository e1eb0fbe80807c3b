package dev.bitloom.query.internal.sql;

import dev.bitloom.error.BitloomException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A cursor over the tokens of a statement, which also words the errors. */
final class TokenCursor {
    private static final Set<String> RESERVED = Set.of("""
            ALL AND ANY ARRAY AS ASC BETWEEN BOTH CASE CAST COLLATE CREATE DESC DESCRIBE DISTINCT ELSE END FALSE FOR
            FROM GROUP HAVING ILIKE IN IS ISNULL LEADING LIKE LIMIT NOT NOTNULL NULL OFFSET ON OR ORDER SELECT SOME
            TABLE THEN TRAILING TRUE WHEN WHERE WITH ANTI ASOF AT CROSS EXCEPT FETCH FULL GLOB INNER INTERSECT INTO JOIN
            LATERAL LEFT NATURAL OUTER OVERLAPS PIVOT POSITIONAL QUALIFY RETURNING RIGHT SEMI SIMILAR TABLESAMPLE UNION
            UNPIVOT USING WINDOW LAMBDA SYMMETRIC""".split("\\s+"));

    // SQL that DuckDB runs and Bitloom does not, by the token at which Bitloom's grammar stops.
    private static final Map<String, String> UNSUPPORTED = new HashMap<>();

    static {
        for (String word : """
                ANY ARRAY COLLATE GLOB INTO LATERAL OVERLAPS PIVOT RETURNING SOME TABLESAMPLE
                UNPIVOT LAMBDA SYMMETRIC RECURSIVE INSERT UPDATE DELETE MERGE ALTER COPY ATTACH DETACH
                INSTALL LOAD PRAGMA SET RESET CALL BEGIN COMMIT ROLLBACK TRUNCATE SUMMARIZE EXPORT IMPORT USE PREPARE
                EXECUTE VACUUM CHECKPOINT VIEW INDEX SCHEMA MACRO SEQUENCE REPLACE RENAME PERCENT""".split("\\s+")) {
            UNSUPPORTED.put(word, word);
        }

        for (String symbol : "-> ->> <=> <-> ^@ && @> <@ ~~~ @ ! #".split(" ")) {
            UNSUPPORTED.put(symbol, "The operator " + symbol);
        }
        UNSUPPORTED.put("AT", "AT TIME ZONE");
        UNSUPPORTED.put("SIMILAR", "SIMILAR TO");
        UNSUPPORTED.put("USING", "USING SAMPLE");
        UNSUPPORTED.put("FOR", "FOR UPDATE");
        UNSUPPORTED.put(":=", "A named argument");
        UNSUPPORTED.put("=>", "A named argument");

        UNSUPPORTED.put(":", "An alias before a colon");
        UNSUPPORTED.put("$", "A named parameter, or a string between $ signs,");
    }

    private final String sql;
    private final List<Token> tokens;
    // For each opening parenthesis the closing one, once any has been asked for.
    private int[] partners = {};
    private int at;
    private int depth;

    TokenCursor(String sql) {
        this.sql = sql;
        this.tokens = Lexer.tokens(sql);
    }

    static boolean isReserved(String word) {
        return RESERVED.contains(word.toUpperCase(Locale.ROOT));
    }

    Token peek() {
        return peek(0);
    }

    Token peek(int ahead) {
        return tokens.get(Math.clamp(at + ahead, 0, tokens.size() - 1));
    }

    Token take() {
        Token token = peek();
        at++;
        return token;
    }

    /** Whether these keywords or symbols come next. */
    boolean at(String... expected) {
        for (int i = 0; i < expected.length; i++) {
            if (!peek(i).is(expected[i])) {
                return false;
            }
        }
        return true;
    }

    /** Takes these keywords or symbols if they all come next. */
    boolean accept(String... expected) {
        boolean found = at(expected);
        at += found ? expected.length : 0;
        return found;
    }

    void expect(String expected) {
        if (!accept(expected)) {
            throw unexpected(Character.isLetter(expected.charAt(0)) ? expected : '"' + expected + '"');
        }
    }

    boolean atName() {
        Token token = peek();
        return token.type() == Token.Type.QUOTED || (token.type() == Token.Type.WORD && !isReserved(token.text()));
    }

    /** Whether a query comes next, and not an expression or a join that starts with one in parentheses. */
    boolean atQuery() {
        int ahead = 0;
        for (; peek(ahead).is("(") && ahead <= StatementLimits.DEPTH; ahead++) {
            Token after = peek(closing(at + ahead) + 1 - at);
            if (after.type() != Token.Type.END
                    && Stream.of(")", ";", "UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", "OFFSET", "FETCH")
                            .noneMatch(after::is)) {
                return false;
            }
        }
        Token first = peek(ahead);
        return first.is("SELECT")
                || first.is("WITH")
                || first.is("FROM")
                || (first.is("VALUES") && peek(ahead + 1).is("("));
    }

    private int closing(int opening) {
        if (partners.length == 0) {
            partners = new int[tokens.size()];
            Deque<Integer> open = new ArrayDeque<>();
            for (int i = 0; i < partners.length; i++) {
                partners[i] = partners.length;
                if (tokens.get(i).is("(")) {
                    open.push(i);
                } else if (tokens.get(i).is(")") && !open.isEmpty()) {
                    partners[open.pop()] = i;
                }
            }
        }
        return partners[opening];
    }

    String name() {
        if (!atName()) {
            throw unexpected("a name");
        }
        return take().text();
    }

    /** A name where even a keyword or a string can be nothing else. */
    String label() {
        return switch (peek().type()) {
            case WORD, QUOTED, STRING -> take().text();
            default -> throw unexpected("a name");
        };
    }

    <T> List<T> list(Supplier<T> element) {
        List<T> elements = new ArrayList<>();
        do {
            elements.add(element.get());
        } while (accept(",") && !endsList());
        return elements;
    }

    // A list may end with a comma.
    private boolean endsList() {
        return peek().type() == Token.Type.END
                || Stream.of(
                                ")",
                                "]",
                                "}",
                                ";",
                                "FROM",
                                "WHERE",
                                "GROUP",
                                "HAVING",
                                "ORDER",
                                "LIMIT",
                                "OFFSET",
                                "QUALIFY",
                                "WINDOW",
                                "UNION",
                                "INTERSECT",
                                "EXCEPT")
                        .anyMatch(peek()::is);
    }

    void descend() {
        if (++depth > StatementLimits.DEPTH) {
            throw StatementLimits.tooDeep();
        }
    }

    void ascend() {
        depth--;
    }

    /** Refuses a construct if the given tokens, which begin it, come next. */
    void refuseAt(String construct, String... start) {
        if (at(start)) {
            throw unsupported(construct);
        }
    }

    BitloomException unsupported(String construct) {
        return new BitloomException(
                BitloomException.Kind.UNSUPPORTED,
                construct + " is not supported (" + Lexer.place(sql, peek().position()) + ").");
    }

    BitloomException unexpected(String expected) {
        Token token = peek();
        String construct = token.is(token.text()) ? UNSUPPORTED.get(token.upper()) : null;
        if (construct != null) {
            return unsupported(construct);
        }
        String text = token.text().length() > 40 ? token.text().substring(0, 40) + "..." : token.text();
        String found = token.type() == Token.Type.END ? "the statement ends" : "found \"" + text + '"';
        return Lexer.error(sql, token.position(), "expected " + expected + ", but " + found);
    }
}
