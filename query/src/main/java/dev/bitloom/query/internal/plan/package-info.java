/** The steps of a query, and the ways to walk and take apart plans that binding, the rules and execution share. */
@NullMarked
package dev.bitloom.query.internal.plan;

import org.jspecify.annotations.NullMarked;
