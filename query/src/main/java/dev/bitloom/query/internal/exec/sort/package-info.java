/** ORDER BY, for any number of rows and for the top N. */
@NullMarked
package dev.bitloom.query.internal.exec.sort;

import org.jspecify.annotations.NullMarked;
