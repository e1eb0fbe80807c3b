package dev.bitloom.query.internal.bind;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.internal.plan.BoundQuery;
import dev.bitloom.query.internal.sql.Statement.From;
import dev.bitloom.query.internal.sql.SyntaxNode;
import dev.bitloom.query.internal.value.QueryErrors;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The functions that stand in FROM, by name. Only {@code unnest} is not among them, since it reads the tables before it. */
final class TableFunctions {
    // These two ask for what is always done, so they may only be true.
    private static final Set<String> ALWAYS = Set.of("hive_partitioning", "union_by_name");

    private static final List<Definition> ALL = List.of(
            new Definition("range", "", call -> SeriesFunctions.bind(call, false)),
            new Definition("generate_series", "", call -> SeriesFunctions.bind(call, true)),
            new Definition(
                    "read_parquet parquet_scan",
                    "hive_partitioning union_by_name binary_as_string",
                    TableFunctions::files),
            new Definition(
                    "read_csv read_csv_auto read_arrow", "hive_partitioning union_by_name", TableFunctions::files));

    /** Spaces separate the names, and the options that the function takes. */
    private record Definition(String names, String options, Function<TableCall, FromBinder.Named> binder) {}

    /** A call of a table function, and where it stands. The alias may be empty. */
    record TableCall(From.Call syntax, String alias, BindContext context) {
        String name() {
            return syntax.name();
        }

        boolean flag(String option, boolean absent) {
            SyntaxNode value = syntax.options().get(option);
            if (value instanceof SyntaxNode.Literal literal && literal.value() instanceof Boolean flag) {
                return flag;
            }
            if (value != null) {
                throw QueryErrors.invalid("The option " + option + " of " + name() + " must be true or false.");
            }
            return absent;
        }
    }

    private TableFunctions() {}

    static FromBinder.Named bind(TableCall call) {
        for (Definition definition : ALL) {
            if (List.of(definition.names.split(" ")).contains(call.name())) {
                for (String option : call.syntax.options().keySet()) {
                    if (!List.of(definition.options.split(" ")).contains(option)) {
                        throw QueryErrors.unsupported(call.name() + " with the option " + option);
                    }
                }
                return definition.binder.apply(call);
            }
        }
        throw QueryErrors.unsupported("The table function " + QueryErrors.excerpt(call.name()));
    }

    /** A file, or the union by name of a list of them. The format is told from the contents, whichever function is named. */
    private static FromBinder.Named files(TableCall call) {
        for (String option : ALWAYS) {
            if (!call.flag(option, true)) {
                throw QueryErrors.unsupported(call.name() + " with the option " + option + " set to anything but true");
            }
        }
        List<SyntaxNode> arguments = call.syntax.arguments();
        if (arguments.size() != 1) {
            throw notFiles(call);
        }
        if (!(arguments.getFirst() instanceof SyntaxNode.Call list
                && list.name().equals("list_value")
                && !list.arguments().isEmpty())) {
            return file(call, arguments.getFirst());
        }
        List<BoundQuery> parts =
                list.arguments().stream().map(name -> file(call, name).query()).toList();
        return new FromBinder.Named("", SetOperations.uniteFiles(parts));
    }

    private static FromBinder.Named file(TableCall call, SyntaxNode name) {
        SyntaxNode given = name instanceof SyntaxNode.Parameter(int index)
                ? call.context.statement().parameter(index)
                : name;
        if (given instanceof SyntaxNode.Literal literal && literal.value() instanceof String location) {
            return new FromBinder(call.context)
                    .table(new From.File(location, call.flag("binary_as_string", false)), call.alias);
        }
        if (name instanceof SyntaxNode.Parameter(int index)) {
            throw QueryErrors.invalid("Parameter " + (index + 1) + " names a file, so it must be a string.");
        }
        throw notFiles(call);
    }

    private static BitloomException notFiles(TableCall call) {
        return QueryErrors.unsupported(call.name() + " with anything but file names or globs");
    }
}
