/** The functions of strings and bytes, with LIKE and regular expressions. */
@NullMarked
package dev.bitloom.query.internal.function.text;

import org.jspecify.annotations.NullMarked;
