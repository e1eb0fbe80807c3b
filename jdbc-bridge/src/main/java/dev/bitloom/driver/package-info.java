/** The JDBC driver. Programs reach it through {@code DriverManager}; only tools that ask for a class name need it. */
@NullMarked
package dev.bitloom.driver;

import org.jspecify.annotations.NullMarked;
