/** Options for reading CSV and TSV, and the writing of both. Reading itself goes through a database, as for any file. */
@NullMarked
package dev.bitloom.csv;

import org.jspecify.annotations.NullMarked;
