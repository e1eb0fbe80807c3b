/**
 * CSV and TSV through FastCSV. A file is read twice: once to find the type of every column, and once for the values.
 * A guess that could be wrong is either announced as a notice or refused with the option that settles it.
 */
@NullMarked
package dev.bitloom.internal.csv;

import org.jspecify.annotations.NullMarked;
