/** Tests encoded integers for a set of values. The scans of the engine and of the public chunk API both use it. */
@NullMarked
package dev.bitloom.internal.filter;

import org.jspecify.annotations.NullMarked;
