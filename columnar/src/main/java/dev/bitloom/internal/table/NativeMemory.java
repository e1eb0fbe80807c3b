package dev.bitloom.internal.table;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.chunk.Extent;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Cleaner;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Native or mapped memory that several owners share. It goes when the last of them lets go. */
public final class NativeMemory {
    private static final AtomicLong LIVE = new AtomicLong();

    // Less is not worth starting a thread that watches the collector.
    private static final long LEAST_CHARGED = 1 << 16;

    private final Arena arena = Arena.ofShared();
    private final AtomicInteger owners = new AtomicInteger(1);
    private final AtomicLong bytes = new AtomicLong();
    private final Runnable afterRelease;
    private final List<NativeMemory> adopted = new ArrayList<>();
    private TableMemory account;
    private long allocated;

    /** Memory whose one owner is the caller. */
    public NativeMemory() {
        this(TableMemory.UNOWNED);
    }

    public NativeMemory(TableMemory account) {
        this(account, () -> {});
    }

    public NativeMemory(Runnable afterRelease) {
        this(TableMemory.UNOWNED, afterRelease);
    }

    private NativeMemory(TableMemory account, Runnable afterRelease) {
        this.account = account;
        this.afterRelease = afterRelease;
    }

    /** The bytes that all tables of this JVM have allocated or mapped and not yet freed. */
    public static long liveBytes() {
        return LIVE.get();
    }

    public MemorySegment allocate(long size) {
        take(size);
        try {
            return counted(arena.allocate(size, Long.BYTES));
        } catch (OutOfMemoryError e) {
            giveBack(size);
            throw new BitloomException(
                    BitloomException.Kind.MEMORY,
                    "The operating system has no memory left for this table. Drop a table, query the file where it lies,"
                            + " or give the process more memory (ulimit -v, the container's limit).",
                    e);
        }
    }

    private synchronized void take(long size) {
        account.take(size);
        allocated += size;
    }

    private synchronized void giveBack(long size) {
        account.add(-size);
        allocated -= size;
    }

    synchronized TableMemory account() {
        return account;
    }

    /** Counts what has been allocated, and what will be, against another limit. */
    synchronized void moveTo(TableMemory other) {
        account.add(-allocated);
        other.add(allocated);
        account = other;
        adopted.forEach(memory -> memory.moveTo(other));
    }

    /** Keeps other memory for as long as this. The caller owns both. */
    synchronized void adopt(NativeMemory other) {
        adopted.add(other.retain());
    }

    public MemorySegment map(FileChannel file) throws IOException {
        return counted(file.map(FileChannel.MapMode.READ_ONLY, 0, file.size(), arena));
    }

    private MemorySegment counted(MemorySegment segment) {
        bytes.addAndGet(segment.byteSize());
        LIVE.addAndGet(segment.byteSize());
        return segment;
    }

    public Extent copy(byte[] source) {
        return Extent.of(
                allocate((long) source.length + Extent.PADDING).copyFrom(MemorySegment.ofArray(source)), this::charge);
    }

    /** Counts heap that belongs to the same table, until its holder is collected or this memory is released. */
    public void charge(Object holder, long size) {
        if (size < LEAST_CHARGED) {
            return;
        }
        synchronized (this) {
            if (owners.get() == 0) {
                return;
            }
            account.add(size);
            allocated += size;
        }
        Collected.WATCH.register(holder, () -> discharge(size));
    }

    private synchronized void discharge(long size) {
        giveBack(Math.min(size, allocated));
    }

    private static final class Collected {
        static final Cleaner WATCH = Cleaner.create();
    }

    /** Adds an owner. Only an owner may call this. */
    public NativeMemory retain() {
        owners.incrementAndGet();
        return this;
    }

    public void release() {
        if (owners.decrementAndGet() == 0) {
            arena.close();
            synchronized (this) {
                giveBack(allocated);
                adopted.forEach(NativeMemory::release);
            }
            LIVE.addAndGet(-bytes.get());
            afterRelease.run();
        }
    }
}
