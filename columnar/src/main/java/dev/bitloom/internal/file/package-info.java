/** The reader and writer of the format in {@code docs/format.md}, and safe writing of any file. Uses tables. */
@NullMarked
package dev.bitloom.internal.file;

import org.jspecify.annotations.NullMarked;
