/** SQL's aggregate functions, and the few primitive ones that they are written in. */
@NullMarked
package dev.bitloom.query.internal.aggregate;

import org.jspecify.annotations.NullMarked;
