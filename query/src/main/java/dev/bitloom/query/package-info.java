/** The database, its results and the Java query builder. Uses the tables of {@code bitloom-columnar}. */
@NullMarked
package dev.bitloom.query;

import org.jspecify.annotations.NullMarked;
