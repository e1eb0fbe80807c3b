/** The hash join, in memory and in partitions. */
@NullMarked
package dev.bitloom.query.internal.exec.join;

import org.jspecify.annotations.NullMarked;
