package dev.bitloom.internal.chunk;

/** A chunk of integer lists. */
public non-sealed interface ListChunk extends Chunk {}
