/** The {@code bitloom} command, one class for each subcommand. Nothing here is an API. */
@NullMarked
package dev.bitloom.cli;

import org.jspecify.annotations.NullMarked;
