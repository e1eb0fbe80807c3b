/** Reads stored chunks: skips them by statistics, filters them while packed, and decodes the rows that are left. */
@NullMarked
package dev.bitloom.query.internal.exec.scan;

import org.jspecify.annotations.NullMarked;
