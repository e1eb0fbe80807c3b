package dev.bitloom.internal.chunk;

/** A chunk of any type that decodes to {@code Ints}. */
public non-sealed interface IntChunk extends Chunk {
    /** Whether some value needs more than 64 bits. If so, the other methods of this interface must not be called. */
    boolean wide();

    /** The least value that is not null, or 0 when all are. */
    long min();

    /** The greatest value that is not null, or 0 when all are. */
    long max();

    /** The values, with something between the minimum and maximum in the place of each null. */
    IntEncoding values();
}
