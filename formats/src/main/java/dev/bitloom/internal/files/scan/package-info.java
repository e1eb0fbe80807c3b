/**
 * Presents a set of files as one table: it unites their schemas, adds Hive partition columns, and scans the files as
 * one sequence of row groups.
 */
@NullMarked
package dev.bitloom.internal.files.scan;

import org.jspecify.annotations.NullMarked;
