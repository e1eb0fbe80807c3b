/** The Java query builder, which makes the same syntax tree as the SQL parser. */
@NullMarked
package dev.bitloom.query.internal.builder;

import org.jspecify.annotations.NullMarked;
