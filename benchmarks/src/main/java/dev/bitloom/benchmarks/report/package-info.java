/** The comparison with DuckDB that {@code benchmarks/run} starts, and the report that it writes. */
@NullMarked
package dev.bitloom.benchmarks.report;

import org.jspecify.annotations.NullMarked;
