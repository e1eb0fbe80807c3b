/** Rules that turn subqueries into constants and joins. */
@NullMarked
package dev.bitloom.query.internal.optimize.subquery;

import org.jspecify.annotations.NullMarked;
