package dev.bitloom.query.internal.sql;

import dev.bitloom.query.internal.sql.Statement.From;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The grammar of FROM: tables, files, subqueries and joins. */
final class FromParser {
    private static final String LISTINGS = "information_schema.";

    private final TokenCursor in;
    private final ExpressionParser expressions;
    private final QueryParser queries;

    FromParser(TokenCursor in, ExpressionParser expressions, QueryParser queries) {
        this.in = in;
        this.expressions = expressions;
        this.queries = queries;
    }

    From from() {
        List<From> all = in.list(this::joined);
        checkCount(all.size());
        From from = all.getFirst();
        for (From next : all.subList(1, all.size())) {
            from = cross(from, next);
        }
        return from;
    }

    // In "a, unnest(a.l) JOIN b" the lists are spread first, since they may read a.
    private static From cross(From left, From right) {
        return right instanceof From.Join join && startsWithUnnest(join)
                ? new From.Join(
                        join.kind(), cross(left, join.left()), join.right(), join.on(), join.using(), join.natural())
                : new From.Join(JoinKind.INNER, left, right, null, List.of(), false);
    }

    private static boolean startsWithUnnest(From from) {
        return switch (from) {
            case From.Join join ->
                join.kind() != JoinKind.RIGHT
                        && join.kind() != JoinKind.FULL
                        && !join.natural()
                        && startsWithUnnest(join.left());
            case From.Aliased aliased -> aliased.source() instanceof From.Unnest;
            default -> from instanceof From.Unnest;
        };
    }

    private static void checkCount(int tables) {
        if (tables > StatementLimits.TABLES) {
            throw StatementLimits.tooManyTables();
        }
    }

    private From joined() {
        From from = aliased();
        for (int tables = 1; ; checkCount(++tables)) {
            in.refuseAt("ASOF JOIN", "ASOF");
            in.refuseAt("POSITIONAL JOIN", "POSITIONAL");
            if (in.accept("CROSS", "JOIN")) {
                from = new From.Join(JoinKind.INNER, from, aliased(), null, List.of(), false);
                continue;
            }
            boolean natural = in.accept("NATURAL");
            JoinKind kind = kind();
            if (kind == null && !natural && !in.at("JOIN")) {
                return from;
            }
            in.expect("JOIN");
            from = join(kind == null ? JoinKind.INNER : kind, from, natural);
        }
    }

    private @Nullable JoinKind kind() {
        for (JoinKind kind : JoinKind.values()) {
            if (kind != JoinKind.MARK && in.accept(kind.name())) {
                if (kind == JoinKind.LEFT || kind == JoinKind.RIGHT || kind == JoinKind.FULL) {
                    in.accept("OUTER");
                }
                return kind;
            }
        }
        return null;
    }

    private From join(JoinKind kind, From left, boolean natural) {
        if (natural) {
            return new From.Join(kind, left, aliased(), null, List.of(), true);
        }
        // In "a JOIN b JOIN c ON x ON y" the inner join takes the first condition.
        in.descend();
        From right = joined();
        in.ascend();
        if (in.at("USING", "(")) {
            in.take();
            return new From.Join(kind, left, right, null, queries.columnNames(), false);
        }
        in.expect("ON");
        return new From.Join(kind, left, right, expressions.expression(), List.of(), false);
    }

    private From aliased() {
        From source = source();
        return in.accept("AS") || in.atName() ? new From.Aliased(source, in.name(), queries.columnNames()) : source;
    }

    From source() {
        if (in.peek().type() == Token.Type.STRING) {
            return new From.File(in.take().text(), false);
        }
        if (in.accept("(")) {
            in.descend();
            From inner = in.atQuery() || in.at("DESCRIBE") || in.at("TABLE")
                    ? new From.Subquery(queries.select())
                    : joined();
            in.ascend();
            in.expect(")");
            return inner;
        }
        if (in.at("VALUES", "(")) {
            return queries.values();
        }
        if (in.accept("UNNEST", "(") || in.accept("LATERAL", "UNNEST", "(")) {
            From unnest = new From.Unnest(expressions.expression());
            in.refuseAt("unnest with several arguments", ",");
            in.expect(")");
            in.refuseAt("WITH ORDINALITY", "WITH", "ORDINALITY");
            return unnest;
        }
        if (in.atName() && in.peek(1).is("(")) {
            return call();
        }
        From.Named table = table();
        return table.qualified() && table.name().startsWith(LISTINGS)
                ? new From.Aliased(table, table.name().substring(LISTINGS.length()), List.of())
                : table;
    }

    From.Named table() {
        List<String> prefix = new ArrayList<>();
        String name = in.name();
        while (in.at(".")) {
            prefix.add(name);
            in.take();
            name = in.label();
        }
        if (!prefix.isEmpty() && !QualifiedNames.isPrefix(prefix)) {
            throw in.unsupported("A schema other than main (put a file's name in single quotes)");
        }
        boolean listing = !prefix.isEmpty() && prefix.getLast().equalsIgnoreCase("information_schema");
        return new From.Named(listing ? LISTINGS + name : name, !prefix.isEmpty());
    }

    private From call() {
        String name = in.name().toLowerCase(Locale.ROOT);
        in.expect("(");
        List<SyntaxNode> arguments = new ArrayList<>();
        Map<String, SyntaxNode> options = new LinkedHashMap<>();
        for (boolean more = !in.at(")"); more; more = in.accept(",") && !in.at(")")) {
            if (in.peek().type() == Token.Type.WORD
                    && (in.peek(1).is("=") || in.peek(1).is(":=") || in.peek(1).is("=>"))) {
                String option = in.label().toLowerCase(Locale.ROOT);
                in.take();
                options.put(option, expressions.expression());
            } else {
                arguments.add(expressions.expression());
            }
        }
        in.expect(")");
        return new From.Call(name, arguments, options);
    }
}
