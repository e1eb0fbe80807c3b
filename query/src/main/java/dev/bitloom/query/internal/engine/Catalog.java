package dev.bitloom.query.internal.engine;

import dev.bitloom.error.BitloomException;
import dev.bitloom.error.BitloomException.Kind;
import dev.bitloom.internal.table.WriteTurn;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.query.internal.run.QueryRun;
import dev.bitloom.query.internal.value.QueryErrors;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A database's tables by name. Threads share it. */
final class Catalog {
    private final Map<String, Entry> entries = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<Claim> claims = new HashSet<>();
    private volatile long version;
    private volatile boolean closed;

    /**
     * A table, or the location of a file that is read anew by each query. The schema may also have columns that the
     * table lacks because they could not be read.
     */
    record Entry(
            String name,
            @Nullable Table table,
            Schema schema,
            @Nullable FileLocation location) {}

    /** Changes whenever a name comes to mean something else. */
    long version() {
        checkOpen();
        return version;
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("The database is closed");
        }
    }

    synchronized @Nullable Entry find(String name) {
        checkOpen();
        return entries.get(name);
    }

    synchronized Entry get(String name) {
        Entry entry = find(name);
        if (entry == null) {
            throw missing(name);
        }
        return entry;
    }

    BitloomException missing(String name) {
        String hint = name.contains(".") ? " A file's name goes in single quotes." : "";
        return QueryErrors.notFound("There is no table \"" + QueryErrors.excerpt(name) + "\"." + hint, name, names());
    }

    synchronized List<String> names() {
        checkOpen();
        return entries.values().stream().map(Entry::name).toList();
    }

    synchronized List<Entry> entries() {
        checkOpen();
        return List.copyOf(entries.values());
    }

    void checkFree(String name) {
        if (find(name) != null) {
            throw new BitloomException(
                    Kind.ALREADY_EXISTS,
                    "The table \"" + name + "\" already exists. Drop it, or use CREATE OR REPLACE.");
        }
    }

    /** A writer's hold on a name. While it stands for a table in memory, no other writer changes that table or the name. */
    final class Claim implements AutoCloseable {
        /** What the name stood for when it was claimed, if anything. */
        final @Nullable Entry entry;

        private final String name;
        private @Nullable WriteTurn turn;
        private volatile boolean overtaken;

        private Claim(String name) {
            this.name = name;
            synchronized (Catalog.this) {
                entry = find(name);
                claims.add(this);
            }
        }

        /**
         * Gives the name another meaning, or none. Returns false if someone else has done so first, which can happen
         * only where it stood for no table in memory.
         */
        boolean replaceWith(@Nullable Entry next) {
            synchronized (Catalog.this) {
                checkOpen();
                if (overtaken) {
                    return false;
                }
                set(name, next);
            }
            // Freeing a large table takes a while, and readers must not wait for that.
            closeTable(entry);
            return true;
        }

        @Override
        public void close() {
            synchronized (Catalog.this) {
                claims.remove(this);
            }
            if (turn != null) {
                turn.close();
            }
        }
    }

    /** Waits for the earlier writers of a table, and follows the name if they replace or drop it. */
    Claim claim(String name, QueryRun run) {
        while (true) {
            Claim claim = new Claim(name);
            boolean held = false;
            try {
                if (claim.entry != null && claim.entry.table != null) {
                    claim.turn = WriteTurn.await(claim.entry.table, run::checkpoint);
                }
                held = !claim.overtaken;
                if (held) {
                    return claim;
                }
            } finally {
                if (!held) {
                    claim.close();
                }
            }
        }
    }

    private synchronized void set(String name, @Nullable Entry entry) {
        entries.remove(name);
        if (entry != null) {
            entries.put(name, entry);
        }
        version++;
        for (Claim claim : claims) {
            if (claim.name.equalsIgnoreCase(name)) {
                claim.overtaken = true;
            }
        }
    }

    synchronized void add(Entry entry) {
        checkFree(entry.name);
        set(entry.name, entry);
    }

    void drop(String name, boolean ifPresent, QueryRun run) {
        while (true) {
            try (Claim claim = claim(name, run)) {
                if (claim.entry == null && !ifPresent) {
                    throw missing(name);
                }
                if (claim.entry == null || claim.replaceWith(null)) {
                    return;
                }
            }
        }
    }

    private static void closeTable(@Nullable Entry entry) {
        if (entry != null && entry.table != null) {
            entry.table.close();
        }
    }

    synchronized void close() {
        if (!closed) {
            entries.values().forEach(Catalog::closeTable);
            entries.clear();
            closed = true;
        }
    }
}
