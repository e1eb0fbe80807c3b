/** Rewrites a plain plan into a faster one. {@link dev.bitloom.query.internal.optimize.Rule} lists the rules, and each has a file. */
@NullMarked
package dev.bitloom.query.internal.optimize;

import org.jspecify.annotations.NullMarked;
