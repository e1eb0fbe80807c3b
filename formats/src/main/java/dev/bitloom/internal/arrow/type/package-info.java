/** Maps Arrow's types to Bitloom's and back, also for the Arrow schema that a Parquet footer may hold. */
@NullMarked
package dev.bitloom.internal.arrow.type;

import org.jspecify.annotations.NullMarked;
