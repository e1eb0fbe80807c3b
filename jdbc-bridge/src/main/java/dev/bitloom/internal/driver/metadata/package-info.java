/** {@code DatabaseMetaData}, as one chain of classes that divide up the long interface by subject. */
@NullMarked
package dev.bitloom.internal.driver.metadata;

import org.jspecify.annotations.NullMarked;
