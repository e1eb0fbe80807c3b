/** Variable-length integer codes: their lengths and the choice between them. Uses only the bit-access core. */
@NullMarked
package dev.bitloom.codes;

import org.jspecify.annotations.NullMarked;
