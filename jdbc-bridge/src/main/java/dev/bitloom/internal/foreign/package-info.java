/** What the readers of other formats share: checks of their values and the wording of their failures. */
@NullMarked
package dev.bitloom.internal.foreign;

import org.jspecify.annotations.NullMarked;
