/**
 * Chunks and the encodings inside them. A chunk is a validity and a small tree of codings over the packed structures,
 * with the same bytes in memory and on disk, as {@code docs/format.md} specifies. A coding that an encoder has just
 * built lies on the heap and is only written; one that was read lies in native memory and is only decoded.
 */
@NullMarked
package dev.bitloom.internal.encoding;

import org.jspecify.annotations.NullMarked;
