/**
 * Lets the public CSV package reach its writer without a cycle: the writer depends on that package for its options.
 */
@NullMarked
package dev.bitloom.internal.csv.spi;

import org.jspecify.annotations.NullMarked;
