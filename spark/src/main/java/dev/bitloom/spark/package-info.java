/** The Apache Spark data source {@code bitloom}. Programs name it as a format and call nothing here. */
@NullMarked
package dev.bitloom.spark;

import org.jspecify.annotations.NullMarked;
