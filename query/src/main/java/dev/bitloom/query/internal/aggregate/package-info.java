/** Aggregate functions, their running states, and the tables that find each row's group. */
@NullMarked
package dev.bitloom.query.internal.aggregate;

import org.jspecify.annotations.NullMarked;
