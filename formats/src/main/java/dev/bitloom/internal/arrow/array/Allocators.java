package dev.bitloom.internal.arrow.array;

import dev.bitloom.error.BitloomException;
import org.apache.arrow.memory.ArrowBuf;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;

/** Starts Arrow's memory, for the code that has no allocator from its caller. */
public final class Allocators {
    private Allocators() {}

    /** A root allocator that is known to work, which the caller closes. A missing JVM flag is named. */
    public static BufferAllocator root() {
        try {
            BufferAllocator allocator = new RootAllocator();
            try (ArrowBuf probe = allocator.buffer(Long.BYTES)) {
                probe.nioBuffer(0, Long.BYTES);
            }
            return allocator;
        } catch (LinkageError | RuntimeException e) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    "Arrow cannot allocate memory. Start Java with --add-opens=java.base/java.nio=ALL-UNNAMED"
                            + " --sun-misc-unsafe-memory-access=allow.",
                    e);
        }
    }
}
