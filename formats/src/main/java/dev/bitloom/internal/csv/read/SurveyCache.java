package dev.bitloom.internal.csv.read;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.disk.FileStamp;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Remembers the layout and types of text files while they are unchanged, which saves a pass. Threads may share it. */
public final class SurveyCache {
    private static final int REMEMBERED = 16;

    private static final long POLL_NANOS = 1_000_000;

    private final CsvOptions options;
    private final int threads;
    private final SequencedMap<List<FileStamp>, CsvFiles> recent = new LinkedHashMap<>();
    private final Set<List<FileStamp>> underWay = ConcurrentHashMap.newKeySet();

    public SurveyCache(CsvOptions options) {
        this(options, Runtime.getRuntime().availableProcessors());
    }

    /** A survey runs on up to this many threads. */
    public SurveyCache(CsvOptions options, int threads) {
        this.options = options;
        this.threads = threads;
    }

    /** The checkpoint runs often during a survey, on any of its threads, and stops it by throwing. */
    public CsvFiles of(List<Path> files, Runnable checkpoint) {
        Instant now = Instant.now();
        List<FileStamp> stamps = files.stream().map(FileStamp::of).toList();
        CsvFiles known = remembered(stamps);
        if (known != null) {
            return known;
        }
        // Queries that arrive together take turns, and so neither repeat the work nor add up its memory.
        while (!underWay.add(stamps)) {
            checkpoint.run();
            LockSupport.parkNanos(POLL_NANOS);
        }
        try {
            known = remembered(stamps);
            CsvFiles survey = known != null ? known : new CsvFiles(stamps, options, threads, checkpoint);
            if (stamps.stream().allMatch(stamp -> stamp.isSettled(now))) {
                synchronized (recent) {
                    recent.putLast(stamps, survey);
                    if (recent.size() > REMEMBERED) {
                        recent.pollFirstEntry();
                    }
                }
            }
            return survey;
        } finally {
            underWay.remove(stamps);
        }
    }

    private @Nullable CsvFiles remembered(List<FileStamp> stamps) {
        synchronized (recent) {
            CsvFiles survey = recent.remove(stamps);
            if (survey == null || survey.isOutdated()) {
                return null;
            }
            recent.putLast(stamps, survey);
            return survey;
        }
    }
}
