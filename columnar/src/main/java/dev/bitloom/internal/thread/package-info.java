/** The threads that loading and queries share. */
@NullMarked
package dev.bitloom.internal.thread;

import org.jspecify.annotations.NullMarked;
