/** Result sets, and the arrays and structs in them. The abstract classes only divide up JDBC's long interface. */
@NullMarked
package dev.bitloom.internal.driver.result;

import org.jspecify.annotations.NullMarked;
