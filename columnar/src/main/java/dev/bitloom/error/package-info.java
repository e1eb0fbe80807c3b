/** The exception that every Bitloom module throws for bad input. Uses nothing else. */
@NullMarked
package dev.bitloom.error;

import org.jspecify.annotations.NullMarked;
