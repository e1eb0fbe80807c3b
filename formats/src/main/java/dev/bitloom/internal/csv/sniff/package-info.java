/**
 * Surveys a file before it is read: finds its dialect, header and column types, checks every row, and divides the text
 * into pieces that can be parsed independently. A guess that could be wrong is either announced as a notice or refused
 * with the option that settles it.
 */
@NullMarked
package dev.bitloom.internal.csv.sniff;

import org.jspecify.annotations.NullMarked;
