package dev.bitloom.spark.internal.write;

import dev.bitloom.table.Policy;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Writes a partition's rows below the staging folder and returns the names of its files. Each attempt has its own
 * names, and Spark returns those of one successful attempt, so no other is ever published. After the stored fields a
 * row has the text of each key, by which the rows are sorted.
 */
record WriteTask(
        URI staging,
        String job,
        StructType stored,
        List<String> keys,
        Policy policy,
        long maxRows,
        Broadcast<SerializableConfiguration> configuration)
        implements Function2<Integer, Iterator<InternalRow>, Iterator<String>> {
    @Override
    public Iterator<String> call(Integer partition, Iterator<InternalRow> rows) throws IOException {
        List<String> names = new ArrayList<>();
        InternalRow row = rows.hasNext() ? rows.next() : null;
        while (row != null) {
            @Nullable UTF8String[] values = new UTF8String[keys.size()];
            StringBuilder folder = new StringBuilder();
            for (int i = 0; i < values.length; i++) {
                UTF8String value = key(row, i);
                values[i] = value == null ? null : value.copy();
                folder.append(ExternalCatalogUtils.getPartitionPathString(keys.get(i), Objects.toString(value, null)))
                        .append('/');
            }
            String name = folder + name(partition, TaskContext.get().taskAttemptId(), names.size());
            try (PartWriter part = create(name)) {
                long count = 0;
                do {
                    part.write(row);
                    row = rows.hasNext() ? rows.next() : null;
                } while (row != null && ++count != maxRows && hasKeys(row, values));
                part.finish();
            }
            names.add(name);
        }
        return names.iterator();
    }

    /** Writes a file without rows, which keeps the schema of an empty result. */
    String writeEmpty() throws IOException {
        String name = name(0, 0, 0);
        try (PartWriter part = create(name)) {
            part.finish();
        }
        return name;
    }

    private String name(int partition, long attempt, int number) {
        return String.format(Locale.ROOT, "part-%05d-%s-%d-%04d.loom", partition, job, attempt, number);
    }

    private PartWriter create(String name) throws IOException {
        Path folder = new Path(staging);
        FileSystem system = folder.getFileSystem(configuration.value().value());
        // A task can outlive its job, and creating a file would bring back the folders that the driver removed.
        if (!system.exists(folder)) {
            throw new IOException(
                    folder
                            + " is not there. Either the write has ended, or this executor does not share the driver's file system.");
        }
        return new PartWriter(system, new Path(folder, name), stored, policy);
    }

    private @Nullable UTF8String key(InternalRow row, int key) {
        return row.isNullAt(stored.size() + key) ? null : row.getUTF8String(stored.size() + key);
    }

    private boolean hasKeys(InternalRow row, @Nullable UTF8String[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Objects.equals(values[i], key(row, i))) {
                return false;
            }
        }
        return true;
    }
}
