package dev.bitloom.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Serialises a structure and reads it back in place. */
public final class Stored {
    private Stored() {}

    public static byte[] bytes(Consumer<BinaryWriter> write) {
        BinaryWriter out = new BinaryWriter(0);
        write.accept(out);
        return out.toByteArray();
    }

    /** One view of the heap and one of native memory, at an odd offset and with no byte to spare. */
    public static <T> List<T> views(Consumer<BinaryWriter> write, Function<BinaryReader, T> read) {
        byte[] bytes = bytes(out -> write.accept(out.writeByte(0xFF)));
        MemorySegment heap = MemorySegment.ofArray(bytes);
        return Stream.of(heap, Arena.ofAuto().allocate(bytes.length).copyFrom(heap))
                .map(segment -> {
                    BinaryReader in = new BinaryReader(segment, 1, bytes.length - 1);
                    T view = read.apply(in);
                    assertEquals(0, in.remaining());
                    return view;
                })
                .toList();
    }
}
