package dev.bitloom.internal.kernel;

/**
 * Finds the Vector API's module. A JVM that starts with it prints a warning and gives up much of its ahead-of-time
 * cache, so the command line's manifest instead grants the call by which the JDK loads its own optional modules.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    private static final String LOADER_PACKAGE = "jdk.internal.module";

    private static boolean loaded = ModuleLayer.boot().findModule(NAME).isPresent();

    private VectorModule() {}

    static synchronized boolean isWithinReach() {
        return loaded || Object.class.getModule().isExported(LOADER_PACKAGE, VectorModule.class.getModule());
    }

    /** Returns whether the module's classes may now be used. */
    static synchronized boolean load() {
        try {
            if (!loaded) {
                Class.forName(LOADER_PACKAGE + ".Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
                loaded = true;
            }
            return true;
        } catch (ReflectiveOperationException absent) {
            return false;
        }
    }
}
