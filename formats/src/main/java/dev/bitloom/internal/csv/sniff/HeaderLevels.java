package dev.bitloom.internal.csv.sniff;

import dev.bitloom.internal.csv.sniff.TextSample.SampleRow;
import dev.bitloom.internal.csv.token.CsvLayout;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A header of several rows, as pandas writes columns that have several levels of names. Here the columns of the index
 * come first, and a last row names them:
 *
 * <pre>
 *     ,cost,cost,sales,sales
 * year,2023,2024,2023,2024
 * shop,    ,    ,     ,
 * </pre>
 *
 * @param indexColumns how many columns belong to the index
 * @param indexRow whether a row with the names of those follows the levels
 */
record HeaderLevels(List<SampleRow> table, int levels, int indexColumns, boolean indexRow) {
    private static final int MOST_LEVELS = 4;

    /** The header of a table, if it plainly has several rows. */
    static @Nullable HeaderLevels find(List<SampleRow> table) {
        int width = table.isEmpty() ? 0 : table.getFirst().fields().size();
        for (int levels = Math.min(MOST_LEVELS, table.size() - 1); levels > 1; levels--) {
            if (table.stream().limit(levels + 1L).anyMatch(row -> row.fields().size() != width)) {
                continue;
            }
            SampleRow after = table.get(levels);
            int named = CsvLayout.extent(after.fields());
            boolean indexRow = named < CsvLayout.extent(table.getFirst().fields())
                    && !after.hasValues()
                    && table.size() > levels + 1;
            if (indexRow && new HeaderLevels(table, levels, named, true).holds()) {
                return new HeaderLevels(table, levels, named, true);
            }
            int unnamed = (int) table.getFirst().fields().stream()
                    .takeWhile(String::isEmpty)
                    .count();
            HeaderLevels header = new HeaderLevels(table, levels, unnamed, false);
            if (unnamed < width && !after.fields().getFirst().isEmpty() && header.holds()) {
                return header;
            }
        }
        return null;
    }

    /** Whether a first row repeats a name side by side, as the upper level of such a header does. */
    static boolean hasRun(List<String> names) {
        return IntStream.range(1, names.size())
                .anyMatch(i -> !names.get(i).isEmpty() && names.get(i).equals(names.get(i - 1)));
    }

    /** How many rows it takes. */
    int rows() {
        return indexRow ? levels + 1 : levels;
    }

    private String field(int row, int column) {
        return table.get(row).fields().get(column);
    }

    private IntStream valueColumns() {
        return IntStream.range(indexColumns, CsvLayout.extent(table.getFirst().fields()));
    }

    private boolean holds() {
        // Above the index there is only the name of each level, in the first column.
        boolean shaped = IntStream.range(0, levels)
                .allMatch(row -> IntStream.range(0, indexColumns)
                        .allMatch(column -> field(row, column).isEmpty()
                                || (column == 0 && !ColumnProfile.isTyped(field(row, column)))));
        // Early rows of data could pass for further levels, so those need a sign of their own.
        boolean deep = IntStream.range(2, levels).allMatch(row -> isLabels(row) || repeats(row));
        if (!shaped
                || !deep
                || valueColumns().anyMatch(column -> field(0, column).isEmpty())
                || valueColumns().mapToObj(this::name).distinct().count()
                        < valueColumns().count()) {
            return false;
        }
        boolean run = hasRun(table.getFirst().fields()) && !table.getFirst().hasValues();
        boolean labels = IntStream.range(1, levels).allMatch(this::isLabels);
        if (!field(0, 0).isEmpty()) {
            // Any header starts like this, and a row of nulls looks like the index's row, so the evidence must be
            // stronger.
            return labels && (run || (indexRow && TableStart.isLabel(field(levels, 0), TableStart.below(data(), 0))));
        }
        boolean unlabelled =
                IntStream.range(0, levels).allMatch(row -> field(row, 0).isEmpty());
        if (run) {
            return indexRow || unlabelled || labels;
        }
        // Different years under different names are more likely the first row of data.
        boolean years = valueColumns().count() > 1 && table.get(1).hasValues() && !repeats(1);
        return (indexRow || unlabelled) && labels && !years;
    }

    /** The header's last row, and the rows below it. */
    private List<SampleRow> data() {
        return table.subList(rows() - 1, table.size());
    }

    /** Whether a row has the same names under each name of the levels above it. */
    private boolean repeats(int row) {
        return valueColumns().noneMatch(column -> field(row, column).isEmpty())
                && 2
                                * valueColumns()
                                        .mapToObj(column -> field(row, column))
                                        .distinct()
                                        .count()
                        <= valueColumns().count();
    }

    private boolean isLabels(int row) {
        List<SampleRow> data = data();
        int[] filled = valueColumns()
                .filter(column -> !field(row, column).isEmpty()
                        && !TableStart.below(data, column).isEmpty())
                .toArray();
        return filled.length > 0
                && IntStream.of(filled)
                        .allMatch(column -> TableStart.isLabel(field(row, column), TableStart.below(data, column)));
    }

    private String name(int column) {
        if (column < indexColumns) {
            return indexRow ? field(levels, column) : "";
        }
        return IntStream.range(0, levels)
                .mapToObj(row -> field(row, column))
                .filter(level -> !level.isEmpty())
                .collect(Collectors.joining("_"));
    }

    /** The rows as one, in which each column's levels are joined by underscores. */
    SampleRow joined() {
        SampleRow first = table.getFirst();
        return first.asHeader(
                IntStream.range(0, first.fields().size()).mapToObj(this::name).toList(),
                table.get(rows() - 1).lastLine());
    }
}
