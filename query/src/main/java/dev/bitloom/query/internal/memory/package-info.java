/**
 * The one owner of the heap that queries use. {@code QueryHeap} divides it among the runs, a {@code MemoryBudget} counts what one
 * run holds, and {@code Allowance} sizes each structure. It knows nothing of rows or plans.
 */
@NullMarked
package dev.bitloom.query.internal.memory;

import org.jspecify.annotations.NullMarked;
