package dev.bitloom.internal.client;

import java.util.Objects;

/** The release of Bitloom, from the jar's manifest. */
public final class Version {
    /** {@code 0.0.0} when run from class folders. */
    public static final String TEXT =
            Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "0.0.0");

    private Version() {}

    /** The major number at 0, the minor at 1. */
    public static int part(int index) {
        // In an application's shaded jar the manifest is the application's, and may say anything.
        String[] parts = TEXT.split("\\D+");
        return index < parts.length && parts[index].matches("\\d{1,9}") ? Integer.parseInt(parts[index]) : 0;
    }
}
