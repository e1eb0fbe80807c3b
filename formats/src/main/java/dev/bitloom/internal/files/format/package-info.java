/**
 * The list of file formats. A new format is a package with a {@code DataFile} and a writer, and one constant of {@code
 * FileFormat}. To be written, it also needs a name in the public {@code ExportFormat}.
 */
@NullMarked
package dev.bitloom.internal.files.format;

import org.jspecify.annotations.NullMarked;
