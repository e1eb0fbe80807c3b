package dev.bitloom.internal.csv;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.file.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/** Remembers the layout and types of text files while they are unchanged, which saves a pass. Threads may share it. */
public final class Surveys {
    private static final int REMEMBERED = 16;
    // The coarsest file clock. A file written more recently could change again and keep its time.
    private static final int TICK_SECONDS = 2;

    private record Stamp(Path file, @Nullable Object identity, long size, Instant written) {}

    private final CsvOptions options;
    private final SequencedMap<List<Stamp>, CsvFiles> recent = new LinkedHashMap<>();

    public Surveys(CsvOptions options) {
        this.options = options;
    }

    /** The checkpoint runs often during a survey, and stops it by throwing. */
    public CsvFiles of(List<Path> files, Runnable checkpoint) {
        Instant settled = Instant.now().minusSeconds(TICK_SECONDS);
        List<Stamp> stamps = files.stream().map(Surveys::stamp).toList();
        CsvFiles survey;
        synchronized (recent) {
            survey = recent.get(stamps);
        }
        if (survey == null) {
            survey = new CsvFiles(files, options, checkpoint);
        }
        if (stamps.stream().allMatch(stamp -> stamp.written.isBefore(settled))) {
            synchronized (recent) {
                recent.putLast(stamps, survey);
                if (recent.size() > REMEMBERED) {
                    recent.pollFirstEntry();
                }
            }
        }
        return survey;
    }

    private static Stamp stamp(Path file) {
        try {
            BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(
                    file, now.fileKey(), now.size(), now.lastModifiedTime().toInstant());
        } catch (IOException e) {
            throw FileErrors.reading(file, e);
        }
    }
}
