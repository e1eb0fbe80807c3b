/** Finds the data files of a folder or a glob, and leaves out the markers, logs and unfinished uploads beside them. */
@NullMarked
package dev.bitloom.internal.files.find;

import org.jspecify.annotations.NullMarked;
