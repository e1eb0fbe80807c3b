/**
 * CSV and TSV. A file is read twice, by one tokenizer: {@code sniff} surveys all of it, and {@code read} then parses
 * any piece on any thread. This package itself reads options that are given as text.
 */
@NullMarked
package dev.bitloom.internal.csv;

import org.jspecify.annotations.NullMarked;
