/** Plans scans on the driver and runs them in tasks. */
@NullMarked
package dev.bitloom.spark.internal.read;

import org.jspecify.annotations.NullMarked;
