package dev.bitloom.table;

/** The unit in which a time, timestamp or duration counts. */
public enum Resolution {
    SECONDS(1),
    MILLIS(1_000),
    MICROS(1_000_000),
    NANOS(1_000_000_000);

    private final long perSecond;

    Resolution(long perSecond) {
        this.perSecond = perSecond;
    }

    /** How many of this unit make a second. */
    public long perSecond() {
        return perSecond;
    }
}
