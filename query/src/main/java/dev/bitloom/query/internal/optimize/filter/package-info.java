/** Rules that move a filter towards the tables, so that fewer rows are read. */
@NullMarked
package dev.bitloom.query.internal.optimize.filter;

import org.jspecify.annotations.NullMarked;
