/** Decides which of Spark's expressions the engine answers exactly as Spark would, and carries them to the tasks. */
@NullMarked
package dev.bitloom.spark.internal.push;

import org.jspecify.annotations.NullMarked;
