package dev.bitloom.internal.driver;

import dev.bitloom.Bitloom;
import dev.bitloom.query.Database;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The database behind all connections of one identity. It closes with the last of them. */
final class SharedDatabase {
    private static final Map<ConnectionOptions.Identity, SharedDatabase> OPEN = new HashMap<>();

    private final ConnectionOptions.Identity identity;
    // Both guarded by OPEN.
    private int users;
    private boolean kept;
    private @Nullable Database database;

    private SharedDatabase(ConnectionOptions.Identity identity) {
        this.identity = identity;
    }

    static SharedDatabase acquire(ConnectionOptions options) {
        synchronized (OPEN) {
            SharedDatabase shared = OPEN.computeIfAbsent(options.identity(), SharedDatabase::new);
            shared.users++;
            shared.kept |= options.keepOpen();
            return shared;
        }
    }

    /** Loads under this object's lock alone, so that a large folder delays no connection to another. */
    synchronized Database database() {
        if (database == null) {
            Database opened = Bitloom.open(identity.settings(), identity.csvOptions());
            try {
                if (!identity.location().isEmpty()) {
                    FolderTables.load(opened, identity.location());
                }
            } catch (RuntimeException | Error e) {
                opened.close();
                throw e;
            }
            database = opened;
        }
        return database;
    }

    void release() {
        synchronized (OPEN) {
            if (--users > 0 || kept) {
                return;
            }
            OPEN.remove(identity);
        }
        synchronized (this) {
            if (database != null) {
                database.close();
            }
        }
    }
}
