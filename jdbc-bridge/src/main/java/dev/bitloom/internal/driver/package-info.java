/** JDBC over the query API. The abstract classes only share out the length of JDBC's interfaces. */
@NullMarked
package dev.bitloom.internal.driver;

import org.jspecify.annotations.NullMarked;
