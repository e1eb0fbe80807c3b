/** Tasks write to a hidden folder, and the driver publishes the files of those that succeeded. */
@NullMarked
package dev.bitloom.spark.internal.write;

import org.jspecify.annotations.NullMarked;
