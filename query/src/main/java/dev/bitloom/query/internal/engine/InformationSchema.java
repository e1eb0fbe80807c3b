package dev.bitloom.query.internal.engine;

import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.query.internal.bind.Binder;
import dev.bitloom.query.internal.plan.PlanSource;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableBuilder;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of {@code information_schema}, as they are when a query is planned. */
record InformationSchema(ReadableSources.Stored listing) implements PlanSource {
    /** Null for any other name. */
    static @Nullable PlanSource find(String name, Catalog catalog, QueryRun run) {
        boolean tables = name.equalsIgnoreCase("information_schema.tables");
        if (!tables && !name.equalsIgnoreCase("information_schema.columns")) {
            return null;
        }
        String own = tables
                ? "table_type is_insertable_into"
                : "column_name #ordinal_position column_default is_nullable data_type #character_maximum_length #numeric_precision #numeric_precision_radix #numeric_scale";
        Schema schema = new Schema(Stream.of(("table_catalog table_schema table_name " + own).split(" "))
                .map(column ->
                        new Column(column.replace("#", ""), column.startsWith("#") ? DataType.INT32 : DataType.STRING))
                .toList());
        try (TableBuilder rows = Table.builder(schema, Policy.FAST)) {
            for (Catalog.Entry entry : catalog.entries()) {
                if (tables) {
                    rows.addRow(
                            "memory",
                            "main",
                            entry.name(),
                            entry.table() == null ? "VIEW" : "BASE TABLE",
                            entry.table() == null ? "NO" : "YES");
                } else {
                    addColumns(entry, rows);
                }
            }
            Table table = rows.build();
            run.onClose(table::close);
            return new InformationSchema(new ReadableSources.Stored(name, table, schema));
        }
    }

    private static void addColumns(Catalog.Entry entry, TableBuilder rows) {
        int position = 0;
        for (Column column : Binder.renamed(entry.schema(), List.of()).columns()) {
            DataType type = column.type();
            Integer digits = switch (type.kind()) {
                case INT8 -> 8;
                case INT16 -> 16;
                case INT32 -> 32;
                case INT64 -> 64;
                case INT128 -> 128;
                case FLOAT -> 24;
                case DOUBLE -> 53;
                case DECIMAL -> type.precision();
                default -> null;
            };
            rows.addRow(
                    "memory",
                    "main",
                    entry.name(),
                    column.name(),
                    ++position,
                    null,
                    column.nullable() ? "YES" : "NO",
                    type.toString(),
                    null,
                    digits,
                    digits == null ? null : type.kind() == DataType.Kind.DECIMAL ? 10 : 2,
                    digits == null ? null : type.scale());
        }
    }

    @Override
    public String name() {
        return listing.name();
    }

    @Override
    public Schema schema() {
        return listing.schema();
    }

    @Override
    public RowGroupSource open(ScanRequest request, QueryRun run) {
        return listing.open(request, run);
    }
}
