package dev.bitloom.internal.parquet.meta;

import dev.bitloom.internal.hardwood.internal.thrift.ThriftCompactReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Walks the Thrift structures of Parquet's metadata. Hardwood's own readers would drop fields that pruning needs. */
public final class Thrift {
    /** Reads one field, or returns false to have it skipped. */
    public interface FieldReader {
        boolean read(int id, byte type) throws IOException;
    }

    interface ElementReader<T> {
        T read() throws IOException;
    }

    static final byte TRUE = 1;
    static final byte FALSE = 2;
    static final byte I64 = 6;

    private Thrift() {}

    public static void struct(ThriftCompactReader in, FieldReader fields) throws IOException {
        int id = 0;
        for (int header = in.readByte() & 0xFF; header != 0; header = in.readByte() & 0xFF) {
            // The upper four bits of a field header are the step from the previous field's number, or 0 if the number
            // follows in full.
            id = header >>> 4 == 0 ? (int) in.readZigzag() : id + (header >>> 4);
            byte type = (byte) (header & 0xF);
            if (!fields.read(id, type)) {
                in.skipField(type);
            }
        }
    }

    static <T> List<T> list(ThriftCompactReader in, ElementReader<T> elements) throws IOException {
        List<T> all = new ArrayList<>();
        for (int left = ThriftCompactReader.listSize(in.readListHeader()); left > 0; left--) {
            all.add(elements.read());
        }
        return all;
    }

    /** The number of the one field that a union has, or 0. */
    public static int union(ThriftCompactReader in) throws IOException {
        int[] chosen = {0};
        struct(in, (id, _) -> {
            chosen[0] = id;
            return false;
        });
        return chosen[0];
    }

    /** The first fields of a structure, by their numbers from 1 on: integers, or {@link #TRUE} or {@link #FALSE}. */
    static int[] integers(ThriftCompactReader in, int count) throws IOException {
        int[] values = new int[count];
        struct(in, (id, type) -> {
            boolean wanted = id >= 1 && id <= count && type <= I64;
            if (wanted) {
                values[id - 1] = type <= FALSE ? type : in.readI32();
            }
            return wanted;
        });
        return values;
    }
}
