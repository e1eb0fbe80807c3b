/** Writes CSV and TSV, and warns where the file would not be read back as the same table. */
@NullMarked
package dev.bitloom.internal.csv.write;

import org.jspecify.annotations.NullMarked;
