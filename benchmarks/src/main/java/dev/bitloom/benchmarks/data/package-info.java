/** Generators of benchmark data. They write through DuckDB, so that no input has passed through Bitloom. */
@NullMarked
package dev.bitloom.benchmarks.data;

import org.jspecify.annotations.NullMarked;
