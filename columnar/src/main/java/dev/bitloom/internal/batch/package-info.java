/**
 * Uncompressed values in reusable heap arrays: what readers hand to the encoder, what chunks decode into and what the
 * engine computes on. Fields are public because every hot loop reads them. Nothing here is safe to share between
 * threads while it changes.
 */
@NullMarked
package dev.bitloom.internal.batch;

import org.jspecify.annotations.NullMarked;
