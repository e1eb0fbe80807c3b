/** Times whole jobs against DuckDB: programs from their start to their exit, loads and writes. */
@NullMarked
package dev.bitloom.benchmarks.job;

import org.jspecify.annotations.NullMarked;
