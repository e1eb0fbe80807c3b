/** Typed expressions, what is known of their values before a query runs, and their evaluation block by block. */
@NullMarked
package dev.bitloom.query.internal.expr;

import org.jspecify.annotations.NullMarked;
