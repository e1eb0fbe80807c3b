package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.io.Stored;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseBitVecTest {
    @ParameterizedTest(name = "seed {0}")
    @ValueSource(ints = {0, 1, 2})
    void spansChangeOnlyTheirOwnBits(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int total = 448;
        BitSpan whole = switch (seed) {
            case 0 -> BitSpan.wrap(new long[8], 13, total);
            case 1 -> BitSpan.wrap(MemorySegment.ofArray(new byte[57]), 5, total);
            default -> BitSpan.wrap(Arena.ofAuto().allocate(56), 0, total);
        };
        BitSet model = new BitSet();
        for (int step = 0; step < 1500; step++) {
            int length = random.nextInt(300);
            int from = random.nextInt(total - length + 1);
            int otherFrom = random.nextInt(total - length + 1);
            boolean overlapping = random.nextBoolean();
            BitSet theirs = overlapping ? model.get(otherFrom, otherFrom + length) : BitContract.bits(random, length);
            DenseBitVec other =
                    overlapping ? whole.slice(otherFrom, otherFrom + length) : BitContract.buffer(theirs, length);
            BitSet mine = model.get(from, from + length);
            BitSpan span = whole.slice(from, from + length);
            switch (random.nextInt(7)) {
                case 0 -> {
                    span.and(other);
                    mine.and(theirs);
                }
                case 1 -> {
                    span.or(other);
                    mine.or(theirs);
                }
                case 2 -> {
                    span.xor(other);
                    mine.xor(theirs);
                }
                case 3 -> {
                    span.andNot(other);
                    mine.andNot(theirs);
                }
                case 4 -> {
                    span.not();
                    mine.flip(0, length);
                }
                case 5 -> {
                    span.fill(overlapping);
                    mine.set(0, length, overlapping);
                }
                default -> {
                    span.copyFrom(0, other);
                    mine = theirs;
                }
            }
            model.clear(from, from + length);
            mine.stream().forEach(i -> model.set(from + i));
            assertEquals(model, BitSet.valueOf(whole.words().toArray()), "step " + step);
            BitContract.check(mine, length, span);
            assertEquals(List.of(span, span), Stored.views(span::writeTo, BitBuffer::read));
        }
    }

    @Test
    void growsSplitsAndFreezesLikeABitSet() {
        SplittableRandom random = new SplittableRandom(1);
        BitBufferMut buffer = new BitBufferMut();
        BitSet model = new BitSet();
        for (int step = 0; step < 1000; step++) {
            int length = (int) buffer.length();
            int count = random.nextInt(150);
            int index = random.nextInt(length + 1);
            switch (random.nextInt(5)) {
                case 0 -> {
                    buffer.append(count % 2 == 0, count);
                    model.set(length, length + count, count % 2 == 0);
                }
                case 1 -> {
                    buffer.append(count % 2 == 0);
                    model.set(length, count % 2 == 0);
                }
                case 2 -> {
                    buffer.truncate(index + count);
                    model.clear(index + count, length + count);
                }
                case 3 -> {
                    BitSet more = BitContract.bits(random, count);
                    buffer.append(BitContract.buffer(more, count));
                    more.stream().forEach(i -> model.set(length + i));
                }
                default -> {
                    BitBufferMut tail = buffer.splitOff(index);
                    BitContract.check(model.get(index, length), length - index, tail);
                    buffer.append(tail);
                }
            }
            assertEquals(model, BitSet.valueOf(buffer.words().toArray()), "step " + step);
        }
        int length = (int) buffer.length();
        BitBuffer frozen = buffer.freeze();
        buffer.append(true, length);
        BitContract.check(model, length, frozen);
        assertTrue(frozen.or(frozen.not()).all());
        assertFalse(frozen.xor(frozen).any());
    }

    @Test
    void usesArrowsBitOrder() {
        byte[] bytes = {(byte) 0b10101010, 0b01010101};
        BitSpan span = BitSpan.wrap(MemorySegment.ofArray(bytes), 0, 16);
        assertFalse(span.replace(0, true));
        span.setBits(6, 4, 0b1001);
        assertArrayEquals(new byte[] {0b01101011, 0b01010110}, bytes);
        assertThrows(IllegalArgumentException.class, () -> span.and(BitBuffer.of(true)));
    }
}
