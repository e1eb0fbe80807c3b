/**
 * Reads numbers, dates and booleans from the text of one field. The survey and the scan use the same parsers, so a
 * value that the survey accepted can always be scanned.
 */
@NullMarked
package dev.bitloom.internal.csv.value;

import org.jspecify.annotations.NullMarked;
