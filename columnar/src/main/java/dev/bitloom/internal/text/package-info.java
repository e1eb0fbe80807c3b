/** Text for people: aligned tables, escapes that are safe on a terminal, and sizes and durations in words. */
@NullMarked
package dev.bitloom.internal.text;

import org.jspecify.annotations.NullMarked;
