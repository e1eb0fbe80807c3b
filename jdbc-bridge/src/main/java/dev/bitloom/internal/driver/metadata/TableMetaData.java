package dev.bitloom.internal.driver.metadata;

import dev.bitloom.internal.driver.base.SqlErrors;
import dev.bitloom.internal.driver.result.MetaDataRows;
import dev.bitloom.internal.driver.type.JdbcType;
import dev.bitloom.query.Database;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists tables, columns and types. There are no catalogs or schemas, so those arguments narrow nothing. */
public final class TableMetaData extends AbsentObjectMetaData {
    private final Connection connection;
    private final String url;
    private final OpenDatabase database;

    /** Gives the connection's database, or throws if the connection has been closed. */
    public interface OpenDatabase {
        Database get() throws SQLException;
    }

    public TableMetaData(Connection connection, String url, OpenDatabase database) {
        this.connection = connection;
        this.url = url;
        this.database = database;
    }

    @Override
    public Connection getConnection() {
        return connection;
    }

    @Override
    public String getURL() {
        return url;
    }

    @Override
    public boolean isReadOnly() throws SQLException {
        return connection.isReadOnly();
    }

    @Override
    public ResultSet getTableTypes() throws SQLException {
        return new MetaDataRows("TABLE_TYPE").add("TABLE").results();
    }

    @Override
    public ResultSet getTables(String catalog, String schema, @Nullable String tables, String @Nullable [] types)
            throws SQLException {
        MetaDataRows listing =
                new MetaDataRows("TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME"
                        + " SELF_REFERENCING_COL_NAME REF_GENERATION");
        if (types == null
                || Stream.of(types)
                        .anyMatch(type -> "TABLE".equalsIgnoreCase(type) || "BASE TABLE".equalsIgnoreCase(type))) {
            tables(tables).forEach(name -> listing.add(null, null, name, "TABLE"));
        }
        return listing.results();
    }

    private List<String> tables(@Nullable String pattern) throws SQLException {
        return database.get().tableNames().stream().filter(like(pattern)).toList();
    }

    @Override
    public ResultSet getColumns(String catalog, String schema, @Nullable String tables, @Nullable String columns)
            throws SQLException {
        MetaDataRows listing =
                new MetaDataRows("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME #DATA_TYPE TYPE_NAME #COLUMN_SIZE"
                        + " #BUFFER_LENGTH #DECIMAL_DIGITS #NUM_PREC_RADIX #NULLABLE REMARKS COLUMN_DEF #SQL_DATA_TYPE"
                        + " #SQL_DATETIME_SUB #CHAR_OCTET_LENGTH #ORDINAL_POSITION IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA"
                        + " SCOPE_TABLE #SOURCE_DATA_TYPE IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
        Predicate<String> wanted = like(columns);
        for (String table : tables(tables)) {
            int position = 0;
            for (Column column : columnsOf(table)) {
                position++;
                if (wanted.test(column.name())) {
                    JdbcType type = JdbcType.of(column.type());
                    listing.add(
                            null,
                            null,
                            table,
                            column.name(),
                            type.code(),
                            column.type().toString(),
                            type.precision(),
                            null,
                            type.scale(),
                            10,
                            column.nullable() ? columnNullable : columnNoNulls,
                            null,
                            null,
                            null,
                            null,
                            null,
                            position,
                            column.nullable() ? "YES" : "NO",
                            null,
                            null,
                            null,
                            null,
                            "NO",
                            "NO");
                }
            }
        }
        return listing.results();
    }

    private List<Column> columnsOf(String table) throws SQLException {
        Database database = this.database.get();
        try {
            return database.schema(table).columns();
        } catch (RuntimeException e) {
            if (!database.tableNames().contains(table)) {
                // Another connection has just dropped it.
                return List.of();
            }
            throw SqlErrors.of(e);
        }
    }

    @Override
    public ResultSet getTypeInfo() throws SQLException {
        MetaDataRows listing = new MetaDataRows(
                "TYPE_NAME #DATA_TYPE #PRECISION LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS"
                        + " #NULLABLE ?CASE_SENSITIVE #SEARCHABLE ?UNSIGNED_ATTRIBUTE ?FIXED_PREC_SCALE ?AUTO_INCREMENT"
                        + " LOCAL_TYPE_NAME #MINIMUM_SCALE #MAXIMUM_SCALE #SQL_DATA_TYPE #SQL_DATETIME_SUB #NUM_PREC_RADIX");
        for (DataType type : JdbcType.LISTED.stream()
                .sorted(Comparator.comparingInt(each -> JdbcType.of(each).code()))
                .toList()) {
            JdbcType jdbc = JdbcType.of(type);
            boolean decimal = jdbc.code() == Types.DECIMAL;
            boolean text = jdbc.code() == Types.VARCHAR;
            String quote = type.isNumeric() || jdbc.code() == Types.BOOLEAN ? null : "'";
            listing.add(
                    decimal ? "DECIMAL" : type.toString(),
                    jdbc.code(),
                    jdbc.precision(),
                    quote,
                    quote,
                    decimal ? "precision,scale" : null,
                    typeNullable,
                    text,
                    text ? typeSearchable : typePredBasic,
                    type.kind().name().startsWith("UINT"),
                    decimal,
                    false,
                    null,
                    0,
                    decimal ? DataType.MAX_PRECISION : jdbc.scale(),
                    null,
                    null,
                    10);
        }
        return listing.results();
    }

    // Names ignore case everywhere else, and some clients fold them before they ask.
    private static Predicate<String> like(@Nullable String pattern) {
        if (pattern == null) {
            return name -> true;
        }
        StringBuilder regex = new StringBuilder();
        for (int i = 0; i < pattern.length(); i++) {
            int c = pattern.codePointAt(i);
            if (c == '%' || c == '_') {
                regex.append(c == '%' ? ".*" : ".");
            } else {
                int literal = c == '\\' && i + 1 < pattern.length() ? pattern.codePointAt(++i) : c;
                regex.append(Pattern.quote(Character.toString(literal)));
                i += Character.charCount(literal) - 1;
            }
        }
        return Pattern.compile(regex.toString(), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL)
                .asMatchPredicate();
    }
}
