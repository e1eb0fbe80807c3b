/** Converts the Java objects that are bound to a prepared statement, and describes its parameters. */
@NullMarked
package dev.bitloom.internal.driver.parameter;

import org.jspecify.annotations.NullMarked;
