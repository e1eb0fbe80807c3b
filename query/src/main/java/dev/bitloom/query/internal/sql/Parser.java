package dev.bitloom.query.internal.sql;

import dev.bitloom.query.internal.sql.Statement.Select;
import dev.bitloom.table.DataType;
import java.util.List;

/** The grammar of statements. It holds only what Bitloom runs, so nothing can be parsed and then ignored. */
public final class Parser {

    private final TokenCursor in;
    private final Parameters parameters;
    private final QueryParser queries;

    /** A statement and the number of its parameters. */
    public record Parsed(Statement statement, int parameters) {}

    private Parser(String sql) {
        in = new TokenCursor(sql);
        parameters = new Parameters(in);
        queries = new QueryParser(in, parameters);
    }

    public static Parsed parse(String sql) {
        Parser parser = new Parser(sql);
        Statement statement = parser.statement();
        boolean ended = false;
        while (parser.in.accept(";")) {
            ended = true;
        }
        if (parser.in.peek().type() != Token.Type.END) {
            throw ended
                    ? parser.in.unsupported("A second statement")
                    : parser.in.unexpected("the end of the statement");
        }
        return new Parsed(statement, parser.parameters.count());
    }

    /** The type that a text names, as it would after {@code CAST(x AS}. */
    public static DataType type(String name) {
        TokenCursor in = new TokenCursor(name);
        DataType type = TypeParser.type(in);
        if (in.peek().type() != Token.Type.END) {
            throw in.unexpected("the end of the type");
        }
        return type;
    }

    private Statement statement() {
        if (in.accept("CREATE")) {
            return createTable();
        }
        if (in.accept("INSERT")) {
            return writes().insert();
        }
        if (in.accept("COPY")) {
            return writes().copy();
        }
        if (in.accept("DROP")) {
            in.expect("TABLE");
            boolean ifPresent = in.accept("IF", "EXISTS");
            String name = queries.sources.table().name();
            // Nothing can depend on a table, so both mean the same.
            if (!in.accept("CASCADE")) {
                in.accept("RESTRICT");
            }
            return new Statement.DropTable(name, ifPresent);
        }
        if (in.accept("SHOW")) {
            if (!in.accept("TABLES")) {
                throw in.unsupported("SHOW with anything but TABLES");
            }
            return new Statement.ShowTables();
        }
        if (in.accept("DESCRIBE") || in.accept("DESC")) {
            in.accept("TABLE");
            return new Statement.Describe(in.atQuery() ? select() : Select.all(queries.sources.source()));
        }
        if (in.accept("EXPLAIN")) {
            in.refuseAt("EXPLAIN with a list of options", "(", "ANALYZE");
            in.refuseAt("EXPLAIN with a list of options", "(", "FORMAT");
            boolean analyze = in.accept("ANALYZE") || in.accept("ANALYSE");
            return new Statement.Explain(select(), analyze);
        }
        return select();
    }

    private WriteParser writes() {
        return new WriteParser(in, queries.expressions, this::select, queries.sources::table);
    }

    private Statement createTable() {
        boolean replace = in.accept("OR", "REPLACE");
        in.refuseAt("A temporary table", "TEMP");
        in.refuseAt("A temporary table", "TEMPORARY");
        in.expect("TABLE");
        boolean ifAbsent = !replace && in.accept("IF", "NOT", "EXISTS");
        String name = queries.sources.table().name();
        if (in.at("(")) {
            return writes().create(name, replace, ifAbsent);
        }
        in.expect("AS");
        return new Statement.CreateTable(name, select(), List.of(), replace, ifAbsent);
    }

    private Select select() {
        return queries.select();
    }
}
