/** SQL text to an untyped syntax tree, which the Java builder makes too. Uses nothing else in this module. */
@NullMarked
package dev.bitloom.query.internal.sql;

import org.jspecify.annotations.NullMarked;
