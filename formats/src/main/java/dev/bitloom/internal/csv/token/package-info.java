/**
 * Turns a file into rows of fields: decompression, character sets, quotes and delimiters. It knows no column types.
 */
@NullMarked
package dev.bitloom.internal.csv.token;

import org.jspecify.annotations.NullMarked;
