package dev.bitloom.internal.files.scan;

import dev.bitloom.internal.disk.FileStamp;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Decides for one database whether a scan may use what the writers of its files claim. Threads share it. */
final class StatisticsPolicy {
    private final boolean ignoresAll;
    private final Consumer<String> notices;
    private final Map<Path, FileStamp> refuted = new ConcurrentHashMap<>();

    StatisticsPolicy(boolean ignoresAll, Consumer<String> notices) {
        this.ignoresAll = ignoresAll;
        this.notices = notices;
    }

    /** The files of a table mostly share a writer, so one with false statistics discredits them all. */
    boolean allows(List<MemberFile> files) {
        for (MemberFile file : files) {
            if (file.stamp.equals(refuted.get(file.path()))) {
                return false;
            }
        }
        return !ignoresAll;
    }

    /** Remembers, for as long as the file is unchanged, that its statistics are false. */
    void refute(MemberFile file, String finding) {
        if (!file.stamp.equals(refuted.put(file.path(), file.stamp))) {
            notices.accept(finding + " They are ignored from now on. A query that only skips rows by them would not"
                    + " notice, so use ignore_statistics (--ignore-statistics) for files of this writer.");
        }
    }
}
