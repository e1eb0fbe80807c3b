package dev.bitloom.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.bitloom.bits.BitBuffer;
import dev.bitloom.bits.ChunkedBitSet;
import dev.bitloom.bits.SparseBitVec;
import dev.bitloom.codes.Codec;
import dev.bitloom.error.BitloomException;
import dev.bitloom.vec.FixedVec;
import dev.bitloom.vec.VarVec;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BinaryFormTest {
    private record Field(Consumer<BinaryWriter> write, Consumer<BinaryReader> check) {}

    private static Field field(SplittableRandom random) {
        int width = random.nextInt(65);
        long bits = width == 0 ? 0 : random.nextLong() >>> -width;
        long signed = random.nextLong() >> width;
        long[] longs = random.longs(random.nextInt(5)).toArray();
        int[] ints = random.ints(random.nextInt(5)).toArray();
        double[] doubles = random.doubles(random.nextInt(5)).toArray();
        String text = "é\0😀".repeat(width);
        return switch (random.nextInt(14)) {
            case 0 -> new Field(out -> out.writeVarLong(bits), in -> assertEquals(bits, in.readVarLong()));
            case 1 -> new Field(out -> out.writeZigZag(signed), in -> assertEquals(signed, in.readZigZag()));
            case 2 -> new Field(out -> out.writeLong(signed), in -> assertEquals(signed, in.readLong()));
            case 3 -> new Field(out -> out.writeShort((short) bits), in -> assertEquals((short) bits, in.readShort()));
            case 4 -> new Field(out -> out.writeFloat(signed), in -> assertEquals((float) signed, in.readFloat()));
            case 5 -> new Field(out -> out.writeString(text), in -> assertEquals(text, in.readString()));
            case 6 ->
                new Field(
                        out -> out.writeLongs(longs, 0, longs.length),
                        in -> assertArrayEquals(longs, in.readLongs(longs.length)));
            case 7 ->
                new Field(
                        out -> out.writeInts(ints, 0, ints.length),
                        in -> assertArrayEquals(ints, in.readInts(ints.length)));
            case 8 ->
                new Field(
                        out -> out.writeDoubles(doubles, 0, doubles.length),
                        in -> assertArrayEquals(doubles, in.readDoubles(doubles.length)));
            case 9 -> new Field(out -> out.align(width + 1), in -> in.align(width + 1));
            default -> new Field(out -> out.writeBits(bits, width), in -> assertEquals(bits, in.readBits(width)));
        };
    }

    @Test
    void readsBackAnyMixOfFields() {
        SplittableRandom random = new SplittableRandom(1);
        List<Field> fields = Stream.generate(() -> field(random)).limit(20_000).toList();
        BinaryReader in = new BinaryReader(Stored.bytes(out -> fields.forEach(field -> field.write.accept(out))));
        fields.forEach(field -> field.check.accept(in));
        assertEquals(0, in.remaining());
    }

    @Test
    void laysOutBytesAsDocumented() {
        assertEquals("ac02", hex(out -> out.writeVarLong(300)));
        assertEquals("03", hex(out -> out.writeZigZag(-2)));
        assertEquals("04030201", hex(out -> out.writeInt(0x01020304)));
        assertEquals("fd", hex(out -> out.writeBits(5, 3).writeBits(31, 5)));
        assertEquals("0303d100", hex(FixedVec.of(1, 2, 3).withWidth(3)::writeTo));
        assertEquals("820207", hex(FixedVec.of(-2, -1)::writeTo));
        assertEquals("01072503200300", hex(VarVec.builder().codec(Codec.GAMMA).build(0, 1, 1)::writeTo));
        assertEquals("0305", hex(BitBuffer.of(true, false, true)::writeTo));
        assertEquals("10046701", hex(SparseBitVec.of(16, 7, 12)::writeTo));
        assertEquals("814015", hex(ChunkedBitSet.filled(8193, true)::writeTo));
    }

    private static String hex(Consumer<BinaryWriter> write) {
        return HexFormat.of().formatHex(Stored.bytes(write));
    }

    @Test
    void refusesWhatItCannotWriteExactly() {
        assertThrows(IllegalArgumentException.class, () -> new BinaryWriter().writeBits(8, 3));
        assertThrows(IllegalArgumentException.class, () -> new BinaryWriter().writeByte(256));
        assertThrows(IllegalArgumentException.class, () -> new BinaryWriter().writeString("\ud800"));
    }

    @Test
    void checksLengthsBeforeAllocating() {
        List<Consumer<BinaryReader>> reads = List.of(
                in -> in.readLongs(Integer.MAX_VALUE),
                in -> in.readBytes(-1),
                BinaryReader::readString,
                BinaryReader::readBoolean,
                in -> in.readLength(100));
        for (String bytes : List.of("f0ffffff07", "ffffffffffffffffffffff", "")) {
            for (Consumer<BinaryReader> read : reads) {
                BinaryReader in = new BinaryReader(HexFormat.of().parseHex(bytes));
                assertEquals(
                        BitloomException.Kind.CORRUPT,
                        assertThrows(BitloomException.class, () -> read.accept(in))
                                .kind());
            }
        }
    }
}
