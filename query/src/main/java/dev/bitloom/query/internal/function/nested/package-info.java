/** The functions of lists, structs and maps. */
@NullMarked
package dev.bitloom.query.internal.function.nested;

import org.jspecify.annotations.NullMarked;
