/** Hash aggregation on all threads, in memory and in partitions. */
@NullMarked
package dev.bitloom.query.internal.exec.group;

import org.jspecify.annotations.NullMarked;
