package dev.bitloom.internal.files.scan;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.file.LoomReader;
import dev.bitloom.internal.files.format.FileFormat;
import dev.bitloom.internal.files.input.InputFile;
import dev.bitloom.internal.loom.LoomDataFile;
import dev.bitloom.internal.rowgroup.RowGroupSource;
import dev.bitloom.internal.rowgroup.ScanColumns;
import dev.bitloom.internal.rowgroup.ScanRequest;
import dev.bitloom.internal.rowgroup.SourceRows;
import dev.bitloom.internal.table.TableCopy;
import dev.bitloom.internal.table.TableEncoder;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.internal.table.TableMemory;
import dev.bitloom.internal.tablefile.FileLocation;
import dev.bitloom.internal.tablefile.TableFile;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One file, or the files of a folder or glob, as one table. One thread uses it, and closes it after its scans. */
public final class FileSet implements TableFile {
    final List<MemberFile> members;
    /** The only file of the set, which is held open; or null if there are several. */
    final @Nullable InputFile held;

    final StatisticsPolicy statistics;

    private final SchemaUnion union = new SchemaUnion();
    private final HivePartitions partitions;
    private final Schema schema;
    private final ScanColumns scanned;
    private final Consumer<String> notices;

    FileSet(
            List<MemberFile> members,
            @Nullable InputFile held,
            StatisticsPolicy statistics,
            Consumer<String> notices,
            Runnable checkpoint) {
        this.statistics = statistics;
        this.members = members;
        this.held = held;
        this.notices = notices;
        for (MemberFile member : members) {
            checkpoint.run();
            union.add(member.path(), member.file().schema());
        }
        partitions = new HivePartitions(files(), union.columns);
        List<Column> columns = new ArrayList<>(union.columns);
        columns.addAll(partitions.columns);
        // A file's metadata describes its own columns, whose types the other files may have widened.
        schema = new Schema(
                columns, union.isUniform() ? members.getFirst().file().schema().metadata() : Map.of());
        scanned = new ScanColumns(schema);
    }

    public static FileSet open(String location) {
        return open(FileLocation.of(location), CsvOptions.defaults());
    }

    public static FileSet open(FileLocation location, CsvOptions csv) {
        return new FileOpener(csv).open(location, () -> {});
    }

    /** Whether the files are CSV or TSV. */
    public boolean isText() {
        return members.getFirst().format == FileFormat.TEXT;
    }

    @Override
    public Schema schema() {
        return schema;
    }

    public long rowCount() {
        return members.stream().mapToLong(member -> member.rowCount).sum();
    }

    public List<Path> files() {
        return members.stream().map(MemberFile::path).toList();
    }

    /** The positions of all columns but the named ones. A name that is not a column is an error. */
    public int[] columnsExcept(Collection<String> names) {
        BitSet kept = new BitSet();
        kept.set(0, schema.size());
        for (String name : names) {
            if (schema.indexOf(name) < 0) {
                throw new BitloomException(
                        BitloomException.Kind.NOT_FOUND,
                        "Column \"" + name + "\" is not in "
                                + members.getFirst().path() + ".");
            }
            kept.clear(schema.indexOf(name));
        }
        return kept.stream().toArray();
    }

    /** Where a file has a column, or -1 if it has no value of it. */
    int place(int member, int column) {
        if (!scanned.isField(column)) {
            return union.place(member, column);
        }
        int struct = place(member, scanned.parent(column));
        String name = column(scanned.parent(column))
                .type()
                .fields()
                .get(scanned.ordinal(column))
                .name();
        DataType stored = struct < 0
                ? DataType.NULL
                : union.own(member).schema().column(struct).type();
        int ordinal = stored.indexOf(name);
        return ordinal < 0 || stored.children().get(ordinal).kind() == DataType.Kind.NULL
                ? -1
                : union.own(member).field(struct, ordinal);
    }

    /** One of the {@link ScanColumns}. */
    Column column(int column) {
        return scanned.schema().column(column);
    }

    /** The type that a file gives to a column that it has. */
    DataType storedType(int member, int column) {
        return union.own(member).schema().column(place(member, column)).type();
    }

    /** The one value of a column that a file does not have: that of its folder, or null. */
    Values constant(int member, int column) {
        if (!scanned.isField(column)) {
            return partitions.value(member, schema.column(column));
        }
        Values absent = Values.of(column(column).type());
        absent.appendNull();
        return absent;
    }

    @Override
    public RowGroupSource scan(ScanRequest request) {
        announce(IntStream.of(request.columns()).map(scanned::root).distinct().toArray());
        return new FileSetScan(this, request);
    }

    private void announce(int[] columns) {
        TableEncoder.requireStorable(schema.select(columns));
        for (int column : columns) {
            String notice =
                    column < union.columns.size() ? union.notice(column) : partitions.notice(schema.column(column));
            if (notice != null) {
                notices.accept(notice);
            }
            announceReading(column);
        }
    }

    private void announceReading(int column) {
        for (int member = 0; member < members.size(); member++) {
            int place = union.place(member, column);
            if (place >= 0 && members.get(member).file().notice(place) instanceof String notice) {
                notices.accept("Column \"" + schema.column(column).name() + "\" of "
                        + members.get(member).path() + " " + notice + ".");
                return;
            }
        }
    }

    /** The rows of some columns, file after file. The caller closes the source before this object. */
    public BatchSource read(int[] columns, int threads, Runnable checkpoint) {
        ScanRequest request = ScanRequest.copying(columns);
        return new SourceRows(scan(request), schema.select(columns), request, threads, checkpoint);
    }

    @Override
    public Table load(int[] columns, Policy policy, int threads, TableMemory account, Runnable checkpoint) {
        boolean mappable = union.isUniform()
                && members.size() <= LoomDataFile.MAX_MAPPED
                && members.stream().allMatch(member -> member.format == FileFormat.LOOM && member.stamp.isLocal());
        if (mappable) {
            return TableCopy.ifItFits(map(columns, checkpoint), account, checkpoint);
        }
        try (BatchSource rows = read(columns, threads, checkpoint)) {
            return TableLoader.load(rows, policy, threads, account);
        }
    }

    private Table map(int[] columns, Runnable checkpoint) {
        announce(columns);
        int[] stored = IntStream.of(columns)
                .filter(column -> column < union.columns.size())
                .toArray();
        List<LoomReader> readers = new ArrayList<>();
        List<Values[]> constants = new ArrayList<>();
        try {
            for (MemberFile member : members) {
                checkpoint.run();
                constants.add(IntStream.of(columns)
                        .skip(stored.length)
                        .mapToObj(column -> constant(readers.size(), column))
                        .toArray(Values[]::new));
                try (InputFile own = new InputFile(member.stamp)) {
                    readers.add(((LoomDataFile) member.file()).map(held == null ? own : held));
                }
            }
            return LoomReader.concatenate(readers, stored, schema.select(columns), constants);
        } finally {
            readers.forEach(LoomReader::close);
        }
    }

    @Override
    public void close() {
        if (held != null) {
            held.close();
        }
    }
}
