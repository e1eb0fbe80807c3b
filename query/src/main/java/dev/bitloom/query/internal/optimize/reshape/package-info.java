/**
 * Rules that change the shape of a whole plan at the start of a run. Estimates decide whether one pays, and only what the
 * run's data prove decides whether it is right.
 */
@NullMarked
package dev.bitloom.query.internal.optimize.reshape;

import org.jspecify.annotations.NullMarked;
