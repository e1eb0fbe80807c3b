/** Maps Bitloom's types and values to JDBC's. */
@NullMarked
package dev.bitloom.internal.driver.type;

import org.jspecify.annotations.NullMarked;
