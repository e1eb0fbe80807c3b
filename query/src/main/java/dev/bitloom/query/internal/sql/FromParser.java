package dev.bitloom.query.internal.sql;

import dev.bitloom.query.internal.sql.Statement.From;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The grammar of FROM: tables, files, subqueries and joins. */
final class FromParser {
    private static final Set<String> FILE_FUNCTIONS =
            Set.of("READ_PARQUET", "PARQUET_SCAN", "READ_CSV", "READ_CSV_AUTO", "READ_ARROW");

    private static final String LISTINGS = "information_schema.";

    private final TokenCursor in;
    private final Parameters parameters;
    private final ExpressionParser expressions;
    private final QueryParser queries;

    FromParser(TokenCursor in, Parameters parameters, ExpressionParser expressions, QueryParser queries) {
        this.in = in;
        this.parameters = parameters;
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
        if (in.at("RANGE", "(") || in.at("GENERATE_SERIES", "(")) {
            boolean inclusive = !in.take().is("RANGE");
            in.expect("(");
            From series = new From.Series(in.list(expressions::expression), inclusive);
            in.expect(")");
            return series;
        }
        if (in.atName() && in.peek(1).is("(")) {
            return fileFunction();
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

    private From fileFunction() {
        String function = in.peek().text();
        if (!FILE_FUNCTIONS.contains(in.peek().upper())) {
            throw in.unsupported("The table function " + function);
        }
        in.take();
        in.expect("(");
        boolean several = in.accept("[");
        List<Function<Boolean, From>> files = several ? in.list(() -> file(function)) : List.of(file(function));
        if (several) {
            in.expect("]");
        }
        boolean binaryAsString = options(function);
        if (!in.accept(")")) {
            throw in.unsupported(function + " with anything but file names or globs");
        }
        List<From> sources =
                files.stream().map(file -> file.apply(binaryAsString)).toList();
        return several
                ? new From.Combined(
                        SetOperator.UNION,
                        true,
                        true,
                        sources.stream().map(Statement.Select::all).toList())
                : sources.getFirst();
    }

    private Function<Boolean, From> file(String function) {
        if (parameters.isNext()) {
            int parameter = parameters.take();
            return binaryAsString -> new From.FileParameter(parameter, binaryAsString);
        }
        if (in.peek().type() != Token.Type.STRING) {
            throw in.unsupported(function + " with anything but file names or globs");
        }
        String location = in.take().text();
        return binaryAsString -> new From.File(location, binaryAsString);
    }

    /** Returns whether binary columns are to be read as strings. */
    private boolean options(String function) {
        boolean binaryAsString = false;
        while (in.accept(",")) {
            if (function.toUpperCase(Locale.ROOT).contains("PARQUET") && in.accept("binary_as_string")) {
                binaryAsString = flag();
                continue;
            }
            // These two ask for what is always done.
            String option = in.peek().text();
            boolean known = in.accept("hive_partitioning") || in.accept("union_by_name");
            if (!known || !(in.accept("=") || in.accept(":=")) || !in.accept("TRUE")) {
                throw in.unsupported(
                        function + " with the option " + option + (known ? " set to anything but true" : ""));
            }
        }
        return binaryAsString;
    }

    private boolean flag() {
        if (!in.accept(":=")) {
            in.expect("=");
        }
        if (!in.at("TRUE") && !in.at("FALSE")) {
            throw in.unexpected("true or false");
        }
        return in.take().upper().equals("TRUE");
    }
}
