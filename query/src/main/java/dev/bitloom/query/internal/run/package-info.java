/** What every part of one running statement shares: its threads, memory, deadline and open resources. */
@NullMarked
package dev.bitloom.query.internal.run;

import org.jspecify.annotations.NullMarked;
