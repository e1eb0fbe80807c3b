/** Resolves the names and types of a statement into a plan, without reading any data. */
@NullMarked
package dev.bitloom.query.internal.plan;

import org.jspecify.annotations.NullMarked;
