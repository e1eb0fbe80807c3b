package dev.bitloom.internal.files.output;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.files.format.FileExport;
import dev.bitloom.query.internal.seam.SqlValues;
import dev.bitloom.table.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows into {@code key=value} folders. Rows wait in memory. When that is full, each of the largest partitions is
 * written out as one more file. So only one file is open at a time, however many partitions there are.
 */
final class PartitionedExport {
    private static final long MOST_HELD = 256 << 20;

    private final FileExport export;
    private final Schema schema;
    private final int[] keys;
    private final int[] kept;
    private final long budget;
    // By the hash of their keys.
    private final Map<Long, List<Partition>> known = new HashMap<>();
    private final List<Partition> partitions = new ArrayList<>();
    private final Runnable checkpoint;
    private long held;

    private final class Partition {
        final Values[] key = Batch.columnsOf(schema.select(keys));
        Values @Nullable [] waiting;
        long bytes;

        boolean has(Batch batch, int row) {
            for (int i = 0; i < key.length; i++) {
                Values column = batch.column(keys[i]);
                if (key[i].isNull(0) != column.isNull(row)
                        || (!column.isNull(row) && key[i].compare(0, column, row) != 0)) {
                    return false;
                }
            }
            return true;
        }

        void append(Batch batch, int from, int count) {
            Values[] columns = waiting == null ? Batch.columnsOf(schema.select(kept)) : waiting;
            waiting = columns;
            held -= bytes;
            bytes = 0;
            for (int i = 0; i < kept.length; i++) {
                columns[i].append(batch.column(kept[i]), from, count);
                bytes += columns[i].sizeInBytes();
            }
            held += bytes;
        }
    }

    PartitionedExport(
            FileExport export,
            Schema schema,
            List<String> partitionBy,
            boolean keepsKeys,
            long memory,
            Runnable checkpoint) {
        this.checkpoint = checkpoint;
        this.export = export;
        this.schema = schema;
        budget = Math.min(memory, MOST_HELD);
        keys = partitionBy.stream().mapToInt(this::key).distinct().toArray();
        kept = IntStream.range(0, schema.size())
                .filter(column -> keepsKeys || IntStream.of(keys).noneMatch(key -> key == column))
                .toArray();
        if (kept.length == 0) {
            throw new IllegalArgumentException("PARTITION_BY leaves no column for the files");
        }
    }

    private int key(String name) {
        int column = schema.indexOf(name);
        if (column < 0 || name.isEmpty() || schema.column(column).type().isNested()) {
            throw new IllegalArgumentException(
                    "PARTITION_BY needs a flat column of the query, and \"" + name + "\" is none");
        }
        return column;
    }

    /** Returns the number of rows. */
    long write(BatchSource rows, Path folder) {
        AtomicLong count = new AtomicLong();
        AtomicFolder.write(folder, export.options().overwrite(), checkpoint, staging -> {
            PartitionFolders folders = new PartitionFolders(
                    staging,
                    IntStream.of(keys)
                            .mapToObj(key -> schema.column(key).name())
                            .toList(),
                    export.csv().notices());
            FileExport files = naming(folder, staging);
            for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                spread(batch);
                count.addAndGet(batch.rows());
                if (held > budget) {
                    flush(files, folders, budget / 2);
                }
            }
            flush(files, folders, 0);
        });
        return count.get();
    }

    /** The export, with notes that name the folder by the name that it will have, and not by its hidden one. */
    private FileExport naming(Path folder, Path staging) {
        CsvOptions csv = export.csv()
                .withNotices(
                        note -> export.csv().notices().accept(note.replace(staging.toString(), folder.toString())));
        return new FileExport(export.format(), csv, export.parquet(), export.options());
    }

    private void spread(Batch batch) {
        for (int from = 0, to; from < batch.rows(); from = to) {
            Partition partition = find(batch, from);
            to = from + 1;
            while (to < batch.rows() && partition.has(batch, to)) {
                to++;
            }
            partition.append(batch, from, to - from);
        }
    }

    private Partition find(Batch batch, int row) {
        long hash = 0;
        for (int key : keys) {
            hash = hash * 0x9E3779B97F4A7C15L
                    + (batch.column(key).isNull(row) ? 0 : batch.column(key).fingerprint(row));
        }
        List<Partition> candidates = known.computeIfAbsent(hash, _ -> new ArrayList<>());
        for (Partition candidate : candidates) {
            if (candidate.has(batch, row)) {
                return candidate;
            }
        }
        Partition added = new Partition();
        for (int i = 0; i < keys.length; i++) {
            added.key[i].append(batch.column(keys[i]), row, 1);
        }
        candidates.add(added);
        partitions.add(added);
        return added;
    }

    private void flush(FileExport files, PartitionFolders folders, long allowed) throws IOException {
        partitions.sort(Comparator.comparingLong(partition -> -partition.bytes));
        for (Partition partition : partitions) {
            if (held > allowed && partition.waiting instanceof Values[] columns) {
                checkpoint.run();
                List<@Nullable String> values = new ArrayList<>();
                for (int i = 0; i < keys.length; i++) {
                    Values key = partition.key[i];
                    values.add(
                            key.isNull(0)
                                    ? null
                                    : SqlValues.format(schema.column(keys[i]).type(), key, 0));
                }
                files.write(
                        BatchSource.of(schema.select(kept), new Batch(columns[0].size, columns)),
                        -1,
                        folders.nextFile(values, extension()));
                held -= partition.bytes;
                partition.bytes = 0;
                partition.waiting = null;
            }
        }
    }

    private String extension() {
        return export.format().name().toLowerCase(Locale.ROOT)
                + switch (export.csv().compression().orElse(CsvOptions.Compression.NONE)) {
                    case GZIP -> ".gz";
                    case ZSTD -> ".zst";
                    case NONE -> "";
                };
    }
}
