/** Opens a plan as operators, and gives its rows. Each kind of step has its operator in a package below. */
@NullMarked
package dev.bitloom.query.internal.exec;

import org.jspecify.annotations.NullMarked;
