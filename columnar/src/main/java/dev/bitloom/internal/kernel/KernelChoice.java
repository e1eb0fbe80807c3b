package dev.bitloom.internal.kernel;

/** Decides once whether this JVM gets the SIMD kernels, and logs why not. */
public final class KernelChoice {
    private KernelChoice() {}

    /** The twin that runs anywhere. */
    public static Kernels scalar() {
        return new ScalarKernels();
    }

    static Kernels best() {
        return scalar();
    }
}
