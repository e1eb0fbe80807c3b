/** The operators that run a plan. Rows are pulled in blocks, and threads share the work morsel by morsel. */
@NullMarked
package dev.bitloom.query.internal.exec;

import org.jspecify.annotations.NullMarked;
