/** Spark's types and values as Bitloom's, and back. */
@NullMarked
package dev.bitloom.spark.internal.type;

import org.jspecify.annotations.NullMarked;
