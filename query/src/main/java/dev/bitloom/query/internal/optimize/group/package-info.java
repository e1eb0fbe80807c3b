/** Rules that give a grouping less to do. */
@NullMarked
package dev.bitloom.query.internal.optimize.group;

import org.jspecify.annotations.NullMarked;
