/** JMH benchmarks of the kernels, against their scalar twins, the memory's speed and Arrow. */
@NullMarked
package dev.bitloom.benchmarks.kernels;

import org.jspecify.annotations.NullMarked;
