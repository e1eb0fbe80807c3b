package dev.bitloom.internal.thread;

import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs one job on several threads: the caller's, and helpers from a pool shared by the whole JVM. The copies of a job
 * take their work from a shared counter, so a helper that is late or busy elsewhere is simply not waited for.
 */
public final class WorkerPool {
    // Waking a parked thread takes as long as a short query, so a helper lingers for the next step or query.
    private static final long LINGER_NANOS = 200_000;
    private static final long IDLE_NANOS = 30_000_000_000L;
    private static final long RECHECK_NANOS = 100_000_000;
    private static final int MAX_HELPERS = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());

    private static final Queue<Job> OFFERS = new ConcurrentLinkedQueue<>();
    private static final Deque<Thread> PARKED = new ConcurrentLinkedDeque<>();
    private static final AtomicInteger HELPERS = new AtomicInteger();
    private static final AtomicInteger LINGERING = new AtomicInteger();

    private WorkerPool() {}

    /**
     * Runs the work on up to this many threads at once, the caller's among them. Returns when every copy that started
     * has ended, and throws the first failure.
     */
    public static void run(int threads, Runnable work) {
        if (threads <= 1) {
            work.run();
            return;
        }
        Job job = new Job(work);
        try {
            for (int i = 1; i < threads; i++) {
                OFFERS.add(job);
            }
            for (int i = LINGERING.get() + 1; i < threads; i++) {
                wakeOne();
            }
            job.runCopy();
        } finally {
            job.awaitHelpers();
            while (OFFERS.remove(job)) {
                // Each offer that nobody took would keep the job's memory alive.
            }
        }
        job.rethrow();
    }

    /** Calls the task once for each index below the count, on up to this many threads. A failure stops the rest. */
    public static void forEach(int threads, int count, IntConsumer task) {
        forEach(Math.min(threads, count), count, () -> {}, task);
    }

    /** The same, while the calling thread first does something else. */
    public static void forEach(int threads, int count, Runnable meanwhile, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Thread caller = Thread.currentThread();
        run(Math.min(threads, count + 1), () -> {
            try {
                if (Thread.currentThread() == caller) {
                    meanwhile.run();
                }
                for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                    task.accept(i);
                }
            } finally {
                next.set(count);
            }
        });
    }

    private static void wakeOne() {
        Thread parked = PARKED.pollLast();
        if (parked != null) {
            LockSupport.unpark(parked);
        } else if (HELPERS.incrementAndGet() > MAX_HELPERS || !startHelper()) {
            HELPERS.decrementAndGet();
        }
    }

    /** A daemon thread, not yet started, whose stack has room for the deepest plan. */
    public static Thread newThread(String name, Runnable work) {
        return Thread.ofPlatform()
                .daemon()
                .name(name)
                .stackSize(16L << 20)
                .inheritInheritableThreadLocals(false)
                .unstarted(work);
    }

    private static boolean startHelper() {
        try {
            newThread("bitloom-worker", WorkerPool::help).start();
            return true;
        } catch (OutOfMemoryError noThread) {
            // The caller can do the work alone.
            return false;
        }
    }

    private static void help() {
        try {
            long idleSince = System.nanoTime();
            while (System.nanoTime() - idleSince < IDLE_NANOS) {
                if (helpOnce()) {
                    idleSince = System.nanoTime();
                } else {
                    awaitOffer();
                }
            }
        } catch (OutOfMemoryError betweenJobs) {
            // No job is waiting for this thread, and the next one starts another.
        } finally {
            PARKED.remove(Thread.currentThread());
            HELPERS.decrementAndGet();
        }
    }

    // A method of its own, so that an idle helper's stack keeps no job alive.
    private static boolean helpOnce() {
        Job job = OFFERS.poll();
        if (job != null) {
            job.join();
        }
        return job != null;
    }

    private static void awaitOffer() {
        LINGERING.incrementAndGet();
        long start = System.nanoTime();
        while (OFFERS.isEmpty() && System.nanoTime() - start < LINGER_NANOS) {
            Thread.onSpinWait();
        }
        LINGERING.decrementAndGet();
        if (OFFERS.isEmpty()) {
            PARKED.addLast(Thread.currentThread());
            if (OFFERS.isEmpty()) {
                Thread.interrupted();
                LockSupport.parkNanos(IDLE_NANOS);
            }
            PARKED.remove(Thread.currentThread());
        }
    }

    // From joining to leaving, a helper runs nothing outside the work that could allocate, link or otherwise fail.
    private static final class Job {
        private static final int CLOSED = Integer.MIN_VALUE;

        private final Runnable work;
        private final Thread owner = Thread.currentThread();
        // The number of helpers at work, with the sign bit set once no more may join.
        private final AtomicInteger state = new AtomicInteger();
        private volatile @Nullable Throwable failure;

        Job(Runnable work) {
            this.work = work;
        }

        void join() {
            for (int helpers = state.get(); helpers >= 0; helpers = state.get()) {
                if (state.compareAndSet(helpers, helpers + 1)) {
                    try {
                        runCopy();
                    } finally {
                        if (state.decrementAndGet() == CLOSED) {
                            LockSupport.unpark(owner);
                        }
                    }
                    return;
                }
            }
        }

        void runCopy() {
            try {
                work.run();
            } catch (Throwable thrown) {
                synchronized (this) {
                    failure = failure == null ? thrown : failure;
                }
            }
        }

        void awaitHelpers() {
            state.addAndGet(CLOSED);
            boolean interrupted = false;
            long start = System.nanoTime();
            while (state.get() != CLOSED) {
                if (System.nanoTime() - start < LINGER_NANOS) {
                    Thread.onSpinWait();
                } else {
                    // Waking a virtual thread can itself fail for want of memory.
                    LockSupport.parkNanos(this, RECHECK_NANOS);
                    interrupted |= Thread.interrupted();
                }
            }
            if (interrupted) {
                owner.interrupt();
            }
        }

        void rethrow() {
            Throwable thrown = failure;
            if (thrown instanceof Error error) {
                throw error;
            }
            if (thrown != null) {
                throw thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
            }
        }
    }
}
