/** The database behind the public interfaces: its tables, statements and results. */
@NullMarked
package dev.bitloom.query.internal.engine;

import org.jspecify.annotations.NullMarked;
