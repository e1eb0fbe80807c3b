/** The bit-access core under every packed structure. Not API. Uses only the kernels. */
@NullMarked
package dev.bitloom.internal.bits;

import org.jspecify.annotations.NullMarked;
