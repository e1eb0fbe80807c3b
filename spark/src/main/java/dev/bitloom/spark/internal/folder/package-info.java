/** Finds and opens {@code .loom} files through Hadoop's file systems. */
@NullMarked
package dev.bitloom.spark.internal.folder;

import org.jspecify.annotations.NullMarked;
