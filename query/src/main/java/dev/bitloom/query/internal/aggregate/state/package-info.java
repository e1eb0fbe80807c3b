/** The running state of each primitive aggregate, for many groups at once. */
@NullMarked
package dev.bitloom.query.internal.aggregate.state;

import org.jspecify.annotations.NullMarked;
