package dev.bitloom.internal.thread;

import java.util.function.IntConsumer;

/** Orders tasks that come up again and again, such as columns, by how long each took last. So the threads end together. */
public final class SlowestFirst {
    private final long[] nanos;
    private final int[] order;

    public SlowestFirst(int tasks) {
        nanos = new long[tasks];
        order = new int[tasks];
        for (int task = 0; task < tasks; task++) {
            order[task] = task;
        }
    }

    /** Called between rounds. The order changes little from one to the next, which suits an insertion sort. */
    public void sort() {
        for (int next = 1; next < order.length; next++) {
            int task = order[next];
            int place = next;
            for (; place > 0 && nanos[order[place - 1]] < nanos[task] - nanos[task] / 4; place--) {
                order[place] = order[place - 1];
            }
            order[place] = task;
        }
    }

    /** Runs the task that has this place in the order. Threads may run different ones at once. */
    public void run(int place, IntConsumer task) {
        long start = System.nanoTime();
        task.accept(order[place]);
        nanos[order[place]] = System.nanoTime() - start;
    }
}
