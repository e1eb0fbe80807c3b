package dev.bitloom.internal.rowgroup;

/**
 * The cause of a failure of a scan that has relied on statistics and then met values which they deny. The file's
 * statistics are ignored from then on, so the statement will succeed if it starts again.
 */
public final class FalseStatistics extends Exception {
    /** Whether this is among the causes of a failure. */
    public static boolean caused(Throwable failure) {
        return failure instanceof FalseStatistics || (failure.getCause() instanceof Throwable cause && caused(cause));
    }
}
