package dev.bitloom.internal.arrow.array;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.internal.batch.Bytes;
import dev.bitloom.internal.batch.Lists;
import dev.bitloom.internal.batch.Values;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.junit.jupiter.api.Test;

class ArrayDecoderTest {
    private static final String LONG = "x".repeat(1000);

    @Test
    void givesANullIndexNoneOfTheFirstString() {
        Bytes entries = new Bytes();
        entries.append(LONG);
        Bytes out = (Bytes) oneValueAmongNulls(entries);
        assertEquals(LONG, out.string(1));
        assertEquals(LONG.length(), out.textBytes(0, out.size));
    }

    @Test
    void givesANullIndexNoneOfTheFirstList() {
        Bytes elements = new Bytes();
        Lists entries = new Lists(elements);
        elements.append(LONG);
        entries.appendList(0);
        Lists out = (Lists) oneValueAmongNulls(entries);
        assertEquals(LONG, ((Bytes) out.elements).string(out.starts[1]));
        assertEquals(1, out.elements.size);
    }

    /** Decodes eight indices, of which only the second is not null. */
    private static Values oneValueAmongNulls(Values entries) {
        List<MemorySegment> buffers =
                List.of(MemorySegment.ofArray(new long[] {0b10}), MemorySegment.ofArray(new long[4]));
        Values out = entries.emptyLike();
        ArrayDecoder.append(
                new ArrowArray(new ArrowType.Int(32, true), 8, true, buffers, List.of(), entries), 0, 8, out, () -> {});
        assertEquals(7, out.nullCount());
        return out;
    }
}
