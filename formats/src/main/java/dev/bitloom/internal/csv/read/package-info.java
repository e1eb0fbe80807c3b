/** Scans surveyed files in pieces, on any number of threads, and remembers a survey while its files are unchanged. */
@NullMarked
package dev.bitloom.internal.csv.read;

import org.jspecify.annotations.NullMarked;
