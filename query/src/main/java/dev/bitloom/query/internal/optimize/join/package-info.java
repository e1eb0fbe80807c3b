/** Rules that make a join simpler, or its inputs smaller. */
@NullMarked
package dev.bitloom.query.internal.optimize.join;

import org.jspecify.annotations.NullMarked;
