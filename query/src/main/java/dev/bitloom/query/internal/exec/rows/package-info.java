/** The interface of all operators, which give rows in blocks and share them among threads by morsels, and the simple ones. */
@NullMarked
package dev.bitloom.query.internal.exec.rows;

import org.jspecify.annotations.NullMarked;
