package dev.bitloom.bits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BitFieldTest {
    @Test
    void everyRangeActsLikeItsBits() {
        SplittableRandom random = new SplittableRandom(1);
        for (int from = 0; from <= 64; from++) {
            for (int to = from; to <= 64; to++) {
                BitField field = BitField.ofRange(from, to);
                long word = random.nextLong();
                long value = random.nextLong();
                long packed = word;
                long kept = 0;
                for (int bit = 0; bit < to - from; bit++) {
                    kept |= value & 1L << bit;
                    packed = packed & ~(1L << from + bit) | (value >>> bit & 1) << from + bit;
                }
                assertEquals(packed, field.packTruncating(value, word));
                assertEquals(packed, field.pack(kept, word));
                assertEquals(kept, field.unpack(packed));
                assertEquals(kept, field.moveTo(field.at(0), packed, 0));
                assertEquals(kept != 0, field.anySet(packed));
                assertEquals(Long.bitCount(kept) == to - from, field.allSet(packed));
                assertEquals(field.mask(), BitField.ofMask(field.fill(0)).mask());
            }
        }
    }

    @Test
    void chainsFieldsAndRefusesWhatDoesNotFit() {
        BitField low = BitField.first(4);
        BitField middle = low.next(12);
        assertEquals(new BitField(16, 48), middle.remaining());
        BitField.checkDisjoint(low, middle, middle.remaining());
        assertThrows(
                IllegalArgumentException.class, () -> BitField.checkDisjoint(low, middle, BitField.ofRange(15, 17)));
        assertThrows(IllegalArgumentException.class, () -> low.pack(16, 0));
        assertThrows(IllegalArgumentException.class, () -> low.moveTo(middle, 0, 0));
        assertThrows(IllegalArgumentException.class, () -> middle.next(49));
        assertThrows(IllegalArgumentException.class, () -> BitField.ofMask(0b101));
    }
}
