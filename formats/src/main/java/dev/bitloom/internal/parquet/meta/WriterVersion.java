package dev.bitloom.internal.parquet.meta;

/** The program that wrote a file. A version that it does not state counts as 0.0.0. */
record WriterVersion(String name, int major, int minor, int patch) {
    private static final String VERSION = " version ";

    /** From the footer's {@code created_by}, such as {@code DuckDB version v1.5.1 (build 7dbb2e646f)}. */
    static WriterVersion parse(String createdBy) {
        int split = createdBy.indexOf(VERSION);
        int[] numbers = new int[3];
        int at = split < 0 ? createdBy.length() : split + VERSION.length();
        for (int part = 0; at < createdBy.length() && part < numbers.length; at++) {
            char next = createdBy.charAt(at);
            if (next >= '0' && next <= '9') {
                numbers[part] = 10 * numbers[part] + next - '0';
            } else if (next == '.') {
                part++;
            } else if (next != 'v') {
                break;
            }
        }
        return new WriterVersion(
                split < 0 ? createdBy : createdBy.substring(0, split), numbers[0], numbers[1], numbers[2]);
    }

    boolean isAtLeast(int leastMajor, int leastMinor, int leastPatch) {
        return major != leastMajor
                ? major > leastMajor
                : minor != leastMinor ? minor > leastMinor : patch >= leastPatch;
    }
}
