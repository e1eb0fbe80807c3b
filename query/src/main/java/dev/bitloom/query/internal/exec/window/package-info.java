/** Window functions, computed on the sorted rows of each partition. */
@NullMarked
package dev.bitloom.query.internal.exec.window;

import org.jspecify.annotations.NullMarked;
