/** Tables from other databases, and back to DuckDB. */
@NullMarked
package dev.bitloom.jdbc;

import org.jspecify.annotations.NullMarked;
