package dev.bitloom.query.internal.function;

import dev.bitloom.query.internal.expr.Expr;
import dev.bitloom.query.internal.function.cast.ZonedConstants;
import dev.bitloom.query.internal.function.nested.ListFunctions;
import dev.bitloom.query.internal.function.nested.MapFunctions;
import dev.bitloom.query.internal.function.nested.StructFunctions;
import dev.bitloom.query.internal.function.number.Arithmetic;
import dev.bitloom.query.internal.function.number.MathFunctions;
import dev.bitloom.query.internal.function.text.BlobFunctions;
import dev.bitloom.query.internal.function.text.MatchFunctions;
import dev.bitloom.query.internal.function.text.RegexFunctions;
import dev.bitloom.query.internal.function.text.StringFunctions;
import dev.bitloom.query.internal.function.time.DateFunctions;
import dev.bitloom.query.internal.function.time.DateParts;
import dev.bitloom.table.DataType;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** The scalar functions and operators, by name. */
public final class Functions {
    private static final Map<String, Function<FunctionCall, Expr>> ALL = new ConcurrentHashMap<>();
    // Families are defined on first need, commonest first, because each definition adds to the start-up time.
    private static int families;

    private Functions() {}

    /** Adds a function under each of the names, which commas separate. */
    public static void define(String names, Function<FunctionCall, Expr> resolver) {
        for (String name : names.split(",")) {
            ALL.put(name, resolver);
        }
    }

    private static synchronized boolean defineMore() {
        switch (families) {
            case 0 -> Comparisons.define();
            case 1 -> Arithmetic.define();
            case 2 -> Conditionals.define();
            case 3 -> DateParts.define();
            case 4 -> MatchFunctions.define();
            case 5 -> DateFunctions.define();
            case 6 -> MathFunctions.define();
            case 7 -> StringFunctions.define();
            case 8 -> RegexFunctions.define();
            case 9 -> {
                ListFunctions.define();
                StructFunctions.define();
                MapFunctions.define();
            }
            case 10 -> BlobFunctions.define();
            default -> {
                return false;
            }
        }
        families++;
        return true;
    }

    public static boolean exists(String name) {
        boolean more = true;
        while (more && !ALL.containsKey(name)) {
            more = defineMore();
        }
        return ALL.containsKey(name);
    }

    public static Set<String> names() {
        exists("");
        return new TreeSet<>(ALL.keySet());
    }

    /** Checks the types of a call to a function that {@link #exists}, and adds the casts that it needs. */
    public static Expr call(String name, List<Expr> arguments) {
        exists(name);
        Function<FunctionCall, Expr> resolver = Objects.requireNonNull(ALL.get(name), name);
        Expr result = resolver.apply(new FunctionCall(name, arguments)).firm();
        // A parameter that is both a local time and an instant stays both in "? - INTERVAL 1 DAY" and in "[?]".
        if (result.isConstant()
                && (result.kind() == DataType.Kind.TIMESTAMP || result.type().isNested())) {
            List<Expr> zoned = arguments.stream().map(Expr::zoned).toList();
            Expr instant = zoned.equals(arguments) ? result : resolver.apply(new FunctionCall(name, zoned));
            if (ZonedConstants.hasZone(instant.type()) && !instant.type().equals(result.type())) {
                return result.withZoned(instant);
            }
        }
        return result;
    }

    public static Expr call(String name, Expr... arguments) {
        return call(name, List.of(arguments));
    }
}
