package dev.bitloom.query.internal.memory;

/** The memory of one structure. It is given back with its {@link MemoryScope}, if not before. One thread at a time uses it. */
public final class Account {
    private final MemoryBudget budget;
    private final MemoryScope scope;
    private final boolean limited;
    private long bytes;

    Account(MemoryBudget budget, MemoryScope scope, boolean limited) {
        this.budget = budget;
        this.scope = scope;
        this.limited = limited;
    }

    public long bytes() {
        return bytes;
    }

    /** States how much the structure holds or is about to. Growing may spill the run's pages, wait or throw. */
    public void hold(long now) {
        if (now != bytes && !record(now)) {
            budget.makeRoom();
        }
    }

    /** Counts the bytes without waiting. Returns false if the run now holds more than it may. */
    public boolean record(long now) {
        long change = now - bytes;
        bytes = now;
        return budget.change(scope, change, limited);
    }
}
