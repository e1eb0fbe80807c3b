package dev.bitloom.query.internal.catalog;

/** Finds what {@code FROM 'location'} names. Threads share it. */
public interface FileResolver {
    /** Reads the schema of a file, a folder or a glob, and no more than that takes. */
    TableFile open(String location);
}
