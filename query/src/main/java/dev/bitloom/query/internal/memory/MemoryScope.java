package dev.bitloom.query.internal.memory;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The accounts and stores of an operator and of those below it, which are released together. Its budget's lock guards it. */
public final class MemoryScope {
    final List<MemoryScope> children = new ArrayList<>(0);
    final Set<Spillable> stores = new HashSet<>(0);
    long held;
    long overhead;
    long reserved;
    boolean released;

    MemoryScope() {}

    MemoryScope newChild() {
        MemoryScope child = new MemoryScope();
        child.released = released;
        children.add(child);
        return child;
    }

    /** This scope and all below it. */
    List<MemoryScope> tree() {
        List<MemoryScope> all = new ArrayList<>();
        all.add(this);
        for (int i = 0; i < all.size(); i++) {
            all.addAll(all.get(i).children);
        }
        return all;
    }
}
