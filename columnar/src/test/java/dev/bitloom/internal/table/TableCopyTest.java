package dev.bitloom.internal.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.lang.ref.WeakReference;
import org.junit.jupiter.api.Test;

class TableCopyTest {
    private static final Schema SCHEMA = Schema.of(new Column("a", DataType.INT64));

    @Test
    void forgetsTheCopiesBeforeIt() {
        Table table = replace(Table.builder(SCHEMA).addRow(1L).addRow(5L).build());
        WeakReference<Object> earlier = firstExtent(table);
        table = replace(table);
        try (Table last = table) {
            System.gc();
            assertNull(earlier.get());
            assertEquals(2, last.rowCount());
        }
    }

    private static Table replace(Table table) {
        try (table;
                TableSnapshot source = Snapshots.of(table)) {
            return TableCopy.of(source, new int[] {0}, SCHEMA, Policy.BALANCED, TableMemory.UNOWNED, () -> {});
        }
    }

    private static WeakReference<Object> firstExtent(Table table) {
        try (TableSnapshot snapshot = Snapshots.of(table)) {
            return new WeakReference<>(
                    snapshot.contents.groups.getFirst().chunks()[0].extent());
        }
    }
}
