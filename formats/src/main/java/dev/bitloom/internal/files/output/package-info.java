/** Runs {@code COPY ... TO}, for one file or a folder of Hive partitions. A failure leaves the target as it was. */
@NullMarked
package dev.bitloom.internal.files.output;

import org.jspecify.annotations.NullMarked;
