package dev.bitloom.query.internal.plan;

/** What the readers of the same {@link Plan.Shared} rows have in common. Names are equal only to themselves. */
public final class SharedName {
    private final String label;

    /** The label is the name that WITH gives the rows, or empty. */
    public SharedName(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
