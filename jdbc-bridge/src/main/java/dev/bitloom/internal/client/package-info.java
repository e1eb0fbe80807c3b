/** What the JDBC driver and the command both need: splitting scripts, showing values, and the release's version. */
@NullMarked
package dev.bitloom.internal.client;

import org.jspecify.annotations.NullMarked;
