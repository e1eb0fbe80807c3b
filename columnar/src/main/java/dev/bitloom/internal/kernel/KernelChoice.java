package dev.bitloom.internal.kernel;

import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Decides once whether this JVM gets the SIMD kernels, and logs why not. The system property {@code bitloom.simd} may
 * be {@code off}, or {@code on} to use them from the first call, before they have been compiled.
 */
public final class KernelChoice {
    private static final String MODE = System.getProperty("bitloom.simd", "lazy");
    private static final String NO_MODULE = "start the JVM with --add-modules jdk.incubator.vector.";
    private static final @Nullable String OBSTACLE = obstacle();

    private KernelChoice() {}

    /** The twin that runs anywhere. */
    public static Kernels scalar() {
        return new ScalarKernels();
    }

    /** Whether this JVM compiles the Vector API to SIMD instructions, and is allowed to. */
    public static boolean simd() {
        return OBSTACLE == null && VectorModule.load();
    }

    /** Ends the thread that warms the SIMD kernels, if it is running. Further use of the kernels starts it again. */
    public static void stopWarming() {
        if (Kernels.BEST instanceof TieredKernels tiered) {
            tiered.stopWarming();
        }
    }

    static Kernels best() {
        if (OBSTACLE == null && !MODE.equals("on")) {
            return new TieredKernels(TieredKernels.PATIENCE, new SpareCore());
        }
        if (simd()) {
            return SimdKernels.create();
        }
        if (!MODE.equals("off")) {
            System.getLogger("dev.bitloom")
                    .log(
                            System.Logger.Level.WARNING,
                            "Bitloom runs without SIMD, and so more slowly: "
                                    + (OBSTACLE == null ? NO_MODULE : OBSTACLE));
        }
        return scalar();
    }

    // Where the Vector API is not compiled to instructions it is a hundred times slower than plain loops.
    private static @Nullable String obstacle() {
        if (MODE.equals("off")) {
            return "bitloom.simd is off.";
        }
        if (!VectorModule.isWithinReach()) {
            return NO_MODULE;
        }
        String info = System.getProperty("java.vm.info", "");
        if (info.contains("interpreted") || info.contains("emulated-client")) {
            return "the optimising compiler is turned off.";
        }
        if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            return "this processor is big-endian.";
        }
        return null;
    }
}
