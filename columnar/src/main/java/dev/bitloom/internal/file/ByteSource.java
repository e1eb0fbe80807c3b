package dev.bitloom.internal.file;

import java.io.IOException;

/** A file that cannot be mapped, read by position. Threads share it. Its owner closes it after the tables it serves. */
public interface ByteSource {
    /** The file's name in messages. */
    String name();

    long size() throws IOException;

    /** Fills the array with the bytes from a position on, or throws. */
    void readFully(long position, byte[] target) throws IOException;
}
