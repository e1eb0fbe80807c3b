/** Text in and out: aligned tables, escapes that are safe on a terminal, sizes and durations in words, and ISO dates. */
@NullMarked
package dev.bitloom.internal.text;

import org.jspecify.annotations.NullMarked;
