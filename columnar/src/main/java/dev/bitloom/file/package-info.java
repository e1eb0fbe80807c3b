/** The {@code .loom} file: a table saved with the bytes that it has in memory. Uses tables. */
@NullMarked
package dev.bitloom.file;

import org.jspecify.annotations.NullMarked;
