/** The functions of dates, times and intervals. */
@NullMarked
package dev.bitloom.query.internal.function.time;

import org.jspecify.annotations.NullMarked;
