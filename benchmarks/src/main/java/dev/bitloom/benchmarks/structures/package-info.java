/** The packed structures against their peers on the JVM. Scores are nanoseconds for each value. */
@NullMarked
package dev.bitloom.benchmarks.structures;

import org.jspecify.annotations.NullMarked;
