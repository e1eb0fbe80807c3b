/** What every JDBC object here shares: unwrapping, and the translation of failures into {@code SQLException}. */
@NullMarked
package dev.bitloom.internal.driver.base;

import org.jspecify.annotations.NullMarked;
