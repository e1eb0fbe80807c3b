package dev.bitloom.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.arrow.ArrowTables;
import dev.bitloom.error.BitloomException;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Readers that have a new root for each batch, as those that wrap an iterator of roots do. */
class ChangingRootTest {
    /** Gives one batch for each column name, with the batch's number as its one row. */
    private static final class Roots extends ArrowReader {
        private final List<String> names;
        private @Nullable VectorSchemaRoot current;
        private int loaded;

        Roots(BufferAllocator allocator, String... names) {
            super(allocator);
            this.names = List.of(names);
        }

        private static Schema schema(String name) {
            return new Schema(List.of(Field.nullable(name, new ArrowType.Int(32, true))));
        }

        @Override
        public VectorSchemaRoot getVectorSchemaRoot() throws IOException {
            return current == null ? super.getVectorSchemaRoot() : current;
        }

        @Override
        public boolean loadNextBatch() {
            if (loaded == names.size()) {
                return false;
            }
            closeReadSource();
            current = VectorSchemaRoot.create(schema(names.get(loaded)), allocator);
            ((IntVector) current.getVector(0)).setSafe(0, loaded++);
            current.setRowCount(1);
            return true;
        }

        @Override
        public long bytesRead() {
            return 0;
        }

        @Override
        protected Schema readSchema() {
            return schema(names.getFirst());
        }

        @Override
        protected void closeReadSource() {
            if (current != null) {
                current.close();
            }
        }
    }

    @Test
    void readsEachBatchFromItsOwnRoot() throws IOException {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = new Roots(allocator, "n", "n", "n");
                Table table = ArrowTables.from(reader)) {
            List<List<?>> rows = new ArrayList<>();
            table.forEachRow(rows::add);
            assertEquals(List.of(List.of(0), List.of(1), List.of(2)), rows);
        }
    }

    @Test
    void refusesARootWithOtherColumns() throws IOException {
        try (BufferAllocator allocator = new RootAllocator();
                ArrowReader reader = new Roots(allocator, "n", "m")) {
            BitloomException refusal = assertThrows(BitloomException.class, () -> ArrowTables.from(reader));
            assertTrue(refusal.toString().contains("[m INTEGER]"), refusal::toString);
        }
    }
}
