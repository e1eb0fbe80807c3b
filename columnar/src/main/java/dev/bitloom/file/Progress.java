package dev.bitloom.file;

/** Hears how far a long job has come. Calls come one at a time. An exception from one abandons the job. */
@FunctionalInterface
public interface Progress {
    /** Ignores every update. */
    Progress NONE = new Progress() {
        @Override
        public void update(long rowsDone, long totalRows) {}
    };

    /** Reports the rows done so far, and all rows or -1 if the source does not say. */
    void update(long rowsDone, long totalRows);
}
