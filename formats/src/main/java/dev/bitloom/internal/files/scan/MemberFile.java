package dev.bitloom.internal.files.scan;

import dev.bitloom.internal.disk.FileStamp;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.files.input.DataFile;
import java.lang.ref.SoftReference;
import java.nio.file.Path;
import java.util.function.Supplier;

/** One file of a table. Its metadata is read again if the collector has dropped it, so any number of files fit the heap. */
final class MemberFile {
    final FileStamp stamp;
    final FileFormat format;
    final int rowGroups;
    final long rowCount;

    private final Supplier<DataFile> reader;
    private volatile SoftReference<DataFile> metadata;

    MemberFile(FileStamp stamp, FileFormat format, DataFile file, Supplier<DataFile> reader) {
        this.stamp = stamp;
        this.format = format;
        this.reader = reader;
        rowGroups = file.rowGroups();
        rowCount = file.rowCount();
        metadata = new SoftReference<>(file);
    }

    Path path() {
        return stamp.file();
    }

    DataFile file() {
        DataFile file = metadata.get();
        if (file == null) {
            file = reader.get();
            metadata = new SoftReference<>(file);
        }
        return file;
    }
}
