package dev.bitloom.soak;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** One client of a {@link Soak}, which reads, writes, pauses, cancels and walks away at random. */
final class SoakClient implements Runnable {
    private static final String CANCELLED = "57014";

    private final Soak soak;
    private final SplittableRandom random;
    private final Deque<Statement> abandoned = new ArrayDeque<>();

    SoakClient(Soak soak, long seed) {
        this.soak = soak;
        random = new SplittableRandom(seed);
    }

    @Override
    public void run() {
        try (Connection db = DriverManager.getConnection(soak.url)) {
            while (soak.isRunning()) {
                soak.count(act(db));
            }
        } catch (SQLException | RuntimeException | Error failure) {
            soak.fail(failure);
        }
    }

    private String act(Connection db) throws SQLException {
        SoakQueries.Checked query = soak.queries.get(random.nextInt(soak.queries.size()));
        try {
            return switch (random.nextInt(10)) {
                case 0, 1 -> insert(db);
                case 2 -> checkLedger(db);
                case 3 -> cancel(db, query);
                case 4 -> abandon(db, query);
                case 5 -> read(db.createStatement(), query, random.nextInt(1500), "read with a pause");
                default -> read(db.createStatement(), query, 0, "read");
            };
        } catch (SQLException failure) {
            throw new SQLException(query.sql() + ": " + failure.getMessage(), failure);
        }
    }

    private static String read(Statement statement, SoakQueries.Checked query, int pauseMillis, String outcome)
            throws SQLException {
        try (statement;
                ResultSet rows = statement.executeQuery(query.sql())) {
            Runnable pause = () -> LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pauseMillis));
            if (SoakQueries.digest(query.sql(), rows, pause) != query.digest()) {
                throw new AssertionError("A wrong answer to " + query.sql());
            }
        }
        return outcome;
    }

    private String cancel(Connection db, SoakQueries.Checked query) throws SQLException {
        Statement statement = db.createStatement();
        soak.timer.schedule(
                () -> {
                    statement.cancel();
                    return null;
                },
                random.nextInt(2000),
                TimeUnit.MILLISECONDS);
        try {
            return read(statement, query, 0, "read");
        } catch (SQLException failure) {
            if (!CANCELLED.equals(failure.getSQLState())) {
                throw failure;
            }
            return "cancelled";
        }
    }

    /** Leaves a result open and unread until this client abandons another, or ends. */
    private String abandon(Connection db, SoakQueries.Checked query) throws SQLException {
        if (!abandoned.isEmpty()) {
            abandoned.remove().close();
        }
        abandoned.add(db.createStatement());
        ResultSet rows = abandoned.getLast().executeQuery(query.sql());
        for (int left = random.nextInt(3000); left > 0 && rows.next(); ) {
            left--;
        }
        return "abandoned";
    }

    /** Every insert adds amounts that sum to zero. */
    private String insert(Connection db) throws SQLException {
        int amount = random.nextInt(1_000_000);
        int pairs = random.nextInt(10) == 0 ? random.nextInt(1, 3000) : 1;
        String sql = pairs == 1
                ? "INSERT INTO ledger VALUES (?, ?), (-?, 'back')"
                : "INSERT INTO ledger SELECT (range % 2 * 2 - 1) * ?, ? || range % (1 + ? % 9) FROM range(" + 2 * pairs
                        + ")";
        try (PreparedStatement statement = db.prepareStatement(sql)) {
            statement.setInt(1, amount);
            statement.setString(2, "note " + amount);
            statement.setInt(3, amount);
            soak.inserted.addAndGet(statement.executeUpdate());
        }
        return "inserted";
    }

    private String checkLedger(Connection db) throws SQLException {
        long acknowledged = soak.inserted.get();
        if (Soak.ledgerRows(db) < acknowledged) {
            throw new AssertionError("Inserted rows are missing");
        }
        return "checked the ledger";
    }
}
