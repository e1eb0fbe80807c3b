package dev.bitloom.query.internal.exec.rows;

import dev.bitloom.query.internal.expr.EvaluationFrame;
import dev.bitloom.query.internal.expr.ValueProperties;
import dev.bitloom.table.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The morsels of several relations with the same columns, one after another. */
public record ConcatenatedRows(List<Relation> parts, List<DataType> types) implements Relation {
    @Override
    public int morsels() {
        return parts.stream().mapToInt(Relation::morsels).sum();
    }

    @Override
    public ValueProperties facts(int column) {
        ValueProperties all = parts.getFirst().facts(column);
        for (Relation part : parts) {
            all = all.union(part.facts(column));
        }
        return all;
    }

    @Override
    public long estimateRows() {
        return parts.stream().mapToLong(Relation::estimateRows).sum();
    }

    @Override
    public boolean isBuffered() {
        return parts.stream().anyMatch(Relation::isBuffered);
    }

    @Override
    public Reader reader() {
        return new Reader() {
            private final Reader[] readers = new Reader[parts.size()];
            private int part;

            @Override
            public void open(int morsel) {
                int rest = morsel;
                int before = part;
                for (part = 0; rest >= parts.get(part).morsels(); part++) {
                    rest -= parts.get(part).morsels();
                }
                if (before != part && readers[before] != null) {
                    readers[before].close();
                    readers[before] = null;
                }
                if (readers[part] == null) {
                    readers[part] = parts.get(part).reader();
                }
                readers[part].open(rest);
            }

            @Override
            public @Nullable EvaluationFrame next() {
                return readers[part].next();
            }

            @Override
            public void close() {
                for (Reader reader : readers) {
                    if (reader != null) {
                        reader.close();
                    }
                }
            }
        };
    }
}
