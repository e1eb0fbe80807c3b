/** The inner loops over packed bits and blocks of longs. All Vector API code lives here, each loop with a scalar twin. */
@NullMarked
package dev.bitloom.internal.kernel;

import org.jspecify.annotations.NullMarked;
