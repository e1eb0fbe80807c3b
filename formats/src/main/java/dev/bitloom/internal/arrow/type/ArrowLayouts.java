package dev.bitloom.internal.arrow.type;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;

/** Arrow's numbers in memory. */
public final class ArrowLayouts {
    public static final ValueLayout.OfShort SHORT = ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    public static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    public static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    public static final ValueLayout.OfDouble DOUBLE =
            ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    public static final ValueLayout.OfLong BIG_LONG = LONG.withOrder(ByteOrder.BIG_ENDIAN);

    public static final long MILLIS_PER_DAY = 86_400_000;
    /** The bytes of a view, and the most that it holds in itself. */
    public static final int VIEW = 16;

    public static final int INLINE = 12;

    private ArrowLayouts() {}

    /** The bytes of a value, for the types that are one signed integer; otherwise 0. */
    public static int integerBytes(ArrowType type) {
        return switch (type) {
            case ArrowType.Int integer -> integer.getBitWidth() / 8;
            case ArrowType.Time time -> time.getBitWidth() / 8;
            case ArrowType.Date date -> date.getUnit() == DateUnit.DAY ? 4 : 8;
            case ArrowType.Decimal decimal when decimal.getBitWidth() <= 64 -> decimal.getBitWidth() / 8;
            case ArrowType.Timestamp _, ArrowType.Duration _ -> 8;
            default -> 0;
        };
    }

    /** The bytes of an offset, for the types that have offsets. */
    public static int offsetBytes(ArrowType type) {
        return switch (type.getTypeID()) {
            case LargeUtf8, LargeBinary, LargeList, LargeListView -> 8;
            default -> 4;
        };
    }
}
