package dev.bitloom.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Prints rows in aligned columns. The first rows settle the widths, so a result of any length takes little memory. On a
 * screen of known width, long text is cut and columns that do not fit are left out; a number is never cut.
 */
public final class TextTable {
    /** The width of a file or a pipe. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    private static final int MEASURED_ROWS = 1000;
    private static final int NARROWEST = 10;
    // One huge value must not pad every other row to its size.
    private static final int WIDEST_PADDING = 200;
    private static final int GAP = 2;

    private final Consumer<String> lines;
    private final int screen;
    private final List<String> names = new ArrayList<>();
    private final BitSet numeric = new BitSet();
    private final List<String[]> held = new ArrayList<>();
    private int @Nullable [] widths;

    public TextTable(Consumer<String> lines, int screen) {
        this.lines = lines;
        this.screen = screen;
    }

    /** Adds columns that are aligned left. */
    public TextTable text(String... titles) {
        for (String title : titles) {
            names.add(Printable.escape(title));
        }
        return this;
    }

    /** Adds columns that are aligned right. */
    public TextTable numbers(String... titles) {
        numeric.set(names.size(), names.size() + titles.length);
        return text(titles);
    }

    public void row(String... cells) {
        String[] safe = new String[cells.length];
        for (int i = 0; i < cells.length; i++) {
            safe[i] = Printable.escape(cells[i]);
        }
        if (widths != null) {
            print(safe, widths, false);
        } else {
            held.add(safe);
            if (held.size() == MEASURED_ROWS) {
                finish();
            }
        }
    }

    /** Prints what is held back, and returns how many columns were left out. */
    public int finish() {
        if (widths == null) {
            widths = fit();
            print(names.toArray(new String[0]), widths, true);
            String[] rules = new String[widths.length];
            for (int i = 0; i < rules.length; i++) {
                rules[i] = "-".repeat(widths[i]);
            }
            print(rules, widths, true);
            for (String[] cells : held) {
                print(cells, widths, false);
            }
            held.clear();
        }
        return names.size() - widths.length;
    }

    private int[] fit() {
        int[] wanted = new int[names.size()];
        int[] given = new int[names.size()];
        long used = -GAP;
        int shown = 0;
        for (; shown < wanted.length; shown++) {
            int values = 1;
            for (String[] cells : held) {
                values = Math.max(values, Printable.width(cells[shown]));
            }
            wanted[shown] = Math.min(WIDEST_PADDING, Math.max(values, Printable.width(names.get(shown))));
            // Dates and timestamps are of little use when cut.
            boolean whole = numeric.get(shown) || values <= 2 * NARROWEST;
            given[shown] = Math.max(Math.min(wanted[shown], NARROWEST), whole ? values : 0);
            if (shown > 0 && used + GAP + given[shown] > screen) {
                break;
            }
            used += GAP + given[shown];
        }
        for (long before = -1; before < used; ) {
            before = used;
            for (int i = 0; i < shown && used < screen; i++) {
                if (given[i] < wanted[i]) {
                    given[i]++;
                    used++;
                }
            }
        }
        return Arrays.copyOf(given, shown);
    }

    private void print(String[] cells, int[] columns, boolean heading) {
        StringBuilder line = new StringBuilder();
        int owed = 0;
        for (int i = 0; i < columns.length; i++) {
            boolean whole = screen == UNLIMITED || (numeric.get(i) && !heading);
            String cell = whole ? cells[i] : Printable.cut(cells[i], columns[i]);
            int padding = Math.max(0, columns[i] - Printable.width(cell));
            owed += numeric.get(i) ? padding : 0;
            if (!cell.isEmpty()) {
                line.repeat(' ', owed).append(cell);
                owed = 0;
            }
            owed += GAP + (numeric.get(i) ? 0 : padding);
        }
        lines.accept(line.toString());
    }
}
