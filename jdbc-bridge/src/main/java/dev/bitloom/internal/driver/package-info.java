/** JDBC connections and statements over the query API, and the databases that connections share. */
@NullMarked
package dev.bitloom.internal.driver;

import org.jspecify.annotations.NullMarked;
