package dev.bitloom.query.internal.spill;

import dev.bitloom.internal.batch.Batch;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** At most a block of rows, on the heap or else in the file of its {@link RowStore}. */
final class Page {
    final int rows;
    /** What the rows take on the heap. */
    final long size;
    /** It becomes null only after the place in the file has been set, so a reader that finds null can read that. */
    volatile @Nullable Batch batch;

    long start;
    int length;

    Page(int rows, long size) {
        this.rows = rows;
        this.size = size;
    }

    Page write(ByteBuffer bytes, SpillFile file) {
        length = bytes.remaining();
        start = file.append(bytes);
        return this;
    }
}
