/** The order of rows, and the one sorter that ORDER BY, windows and ordered aggregates share. */
@NullMarked
package dev.bitloom.query.internal.order;

import org.jspecify.annotations.NullMarked;
