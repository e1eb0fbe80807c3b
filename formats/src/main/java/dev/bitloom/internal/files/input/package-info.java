/**
 * What every format's reader is built on: a file on any file system that is read by position, the interface of a file's
 * metadata, and checks of the values that other programs wrote. It knows no format.
 */
@NullMarked
package dev.bitloom.internal.files.input;

import org.jspecify.annotations.NullMarked;
