/** Compressed in-memory tables, their schemas and their types. Uses the packed structures. */
@NullMarked
package dev.bitloom.table;

import org.jspecify.annotations.NullMarked;
