/** The table that Spark sees, which joins reading and writing. */
@NullMarked
package dev.bitloom.spark.internal;

import org.jspecify.annotations.NullMarked;
