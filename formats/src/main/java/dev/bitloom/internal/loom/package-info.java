/** The {@code .loom} file as one format among the others. Its layout, reader and writer are in {@code columnar}. */
@NullMarked
package dev.bitloom.internal.loom;

import org.jspecify.annotations.NullMarked;
