/** Small pieces of text that the driver, the reports and the command line all read or write. */
@NullMarked
package dev.bitloom.internal.text;

import org.jspecify.annotations.NullMarked;
