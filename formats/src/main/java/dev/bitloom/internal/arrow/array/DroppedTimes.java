package dev.bitloom.internal.arrow.array;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Says once for each column that a Date64 held a time of day, which a DATE cannot. Threads may share it. */
public final class DroppedTimes {
    private final Object source;
    private final Consumer<String> notices;
    private final Set<String> told = ConcurrentHashMap.newKeySet();

    public DroppedTimes(Object source, Consumer<String> notices) {
        this.source = source;
        this.notices = notices;
    }

    /** What a decoder runs when it drops a time of this column. */
    public Runnable of(String column) {
        return () -> {
            if (told.add(column)) {
                notices.accept(
                        "Column \"" + column + "\" of " + source
                                + " is a Date64 that holds a time of day. Only the day is kept; write it as a timestamp to keep both.");
            }
        };
    }
}
