/** Runs queries on Bitloom and on another engine, both through JDBC, checks the answers and reports the times. */
@NullMarked
package dev.bitloom.internal.compare;

import org.jspecify.annotations.NullMarked;
