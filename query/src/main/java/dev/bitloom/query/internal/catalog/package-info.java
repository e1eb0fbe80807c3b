/** The names of tables, and the seam through which files are read. This module knows no file format. */
@NullMarked
package dev.bitloom.query.internal.catalog;

import org.jspecify.annotations.NullMarked;
