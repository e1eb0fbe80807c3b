/** Joins the bit-access core to the binary writer and reader. Not API. */
@NullMarked
package dev.bitloom.internal.serial;

import org.jspecify.annotations.NullMarked;
