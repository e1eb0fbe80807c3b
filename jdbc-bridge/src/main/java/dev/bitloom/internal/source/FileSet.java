package dev.bitloom.internal.source;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.batch.BatchSource;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.csv.CsvFiles;
import dev.bitloom.internal.csv.Surveys;
import dev.bitloom.internal.file.FileErrors;
import dev.bitloom.internal.table.TableEncoder;
import dev.bitloom.internal.table.TableLoader;
import dev.bitloom.query.internal.catalog.TableFile;
import dev.bitloom.table.Column;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One file, or the files of a folder or glob, as one table. One thread uses it and closes it. */
public final class FileSet implements TableFile {
    private final List<Path> files;
    private final @Nullable CsvFiles text;
    // For each file, where each of its columns is in the table.
    private final List<int[]> places = new ArrayList<>();
    private final List<Schema> schemas = new ArrayList<>();
    private final Partitions partitions;
    private final Schema schema;
    private final int storedColumns;
    // A lone file stays open; of many, one is open at a time.
    private final @Nullable DataFile lone;
    private long rowCount;
    // Whether many files are all .loom files of one schema.
    private boolean mappable;

    private FileSet(List<Path> files, Surveys surveys, Runnable checkpoint) {
        this.files = files;
        text = isText(files) ? surveys.of(files, checkpoint) : null;
        lone = files.size() == 1 ? open(files.getFirst()) : null;
        Schema stored = lone == null ? unite(checkpoint) : lone.schema();
        if (lone != null) {
            rowCount = lone.rowCount();
        }
        storedColumns = stored.size();
        partitions = new Partitions(files, stored);
        List<Column> columns = new ArrayList<>(stored.columns());
        columns.addAll(partitions.columns);
        schema = new Schema(columns, stored.metadata());
    }

    public static FileSet open(String location) {
        return open(location, CsvOptions.defaults());
    }

    public static FileSet open(String location, CsvOptions csv) {
        return open(location, new Surveys(csv), () -> {});
    }

    /** Opening text files reads them through, which the checkpoint may stop by throwing. */
    public static FileSet open(String location, Surveys surveys, Runnable checkpoint) {
        return new FileSet(Locations.expand(location), surveys, checkpoint);
    }

    /** Opens what is to be converted. An earlier output among the sources would add its rows a second time. */
    public static FileSet openFor(Path target, String location, CsvOptions csv) {
        List<Path> files = Locations.expand(location);
        try {
            for (Path file : files.size() > 1 && Files.exists(target) ? files : List.<Path>of()) {
                if (Files.isSameFile(file, target)) {
                    throw new BitloomException(
                            BitloomException.Kind.INVALID,
                            target + " is among the files of " + location
                                    + ". Write it elsewhere, or choose the sources with a glob.");
                }
            }
        } catch (IOException e) {
            throw FileErrors.reading(location, e);
        }
        return new FileSet(files, new Surveys(csv), () -> {});
    }

    // Text among binary files is more likely a note than data, and must not add rows.
    private static boolean isText(List<Path> files) {
        List<Path> text =
                files.stream().filter(file -> Format.of(file) == Format.TEXT).toList();
        if (!text.isEmpty() && text.size() < files.size()) {
            throw new BitloomException(
                    BitloomException.Kind.UNSUPPORTED,
                    text.getFirst()
                            + " is not a Parquet, Arrow IPC or .loom file like others beside it. Choose the files with a glob.");
        }
        return !text.isEmpty();
    }

    /** Whether the files are CSV or TSV. */
    public boolean isText() {
        return text != null;
    }

    private DataFile open(Path file) {
        return text != null ? text.open(file) : Format.of(file).open(file);
    }

    private Schema unite(Runnable checkpoint) {
        SchemaUnion union = new SchemaUnion();
        for (Path path : files) {
            checkpoint.run();
            try (DataFile file = open(path)) {
                boolean same = !schemas.isEmpty() && schemas.getLast().equals(file.schema());
                mappable = file instanceof MappedLoom
                        && (schemas.isEmpty() ? files.size() <= MappedLoom.MAX_MAPPED : mappable && same);
                places.add(same ? places.getLast() : union.add(path, file.schema()));
                schemas.add(same ? schemas.getLast() : file.schema());
                rowCount = rowCount < 0 || file.rowCount() < 0 ? -1 : rowCount + file.rowCount();
            }
        }
        return new Schema(union.columns, schemas.getFirst().metadata());
    }

    @Override
    public Schema schema() {
        return schema;
    }

    /** The number of rows, or -1 if only reading them would tell. */
    public long rowCount() {
        return rowCount;
    }

    public List<Path> files() {
        return files;
    }

    /** The positions of all columns but the named ones. A name that is not a column is an error. */
    public int[] columnsExcept(Collection<String> names) {
        BitSet kept = new BitSet();
        kept.set(0, schema.size());
        for (String name : names) {
            if (schema.indexOf(name) < 0) {
                throw new BitloomException(
                        BitloomException.Kind.NOT_FOUND, "Column \"" + name + "\" is not in " + files.getFirst() + ".");
            }
            kept.clear(schema.indexOf(name));
        }
        return kept.stream().toArray();
    }

    @Override
    public Table load(int[] columns, long enough, Policy policy, int threads, Runnable checkpoint) {
        boolean stored = columns.length == 0 || columns[columns.length - 1] < storedColumns;
        if (stored && lone instanceof MappedLoom loom) {
            return loom.table(columns);
        }
        if (stored && lone == null && mappable) {
            return MappedLoom.concatenate(files, schemas.getFirst(), columns, checkpoint);
        }
        try (BatchSource rows = read(columns, threads, checkpoint)) {
            return TableLoader.load(new FirstRows(rows, enough), policy, threads);
        }
    }

    /** The rows of some columns, file after file. The caller closes the source before this object. */
    public BatchSource read(int[] columns, int threads, Runnable checkpoint) {
        Schema chosen = schema.select(columns);
        TableEncoder.requireStorable(chosen);
        return new FileChain(chosen, files.size(), index -> start(index, columns, threads), checkpoint);
    }

    private FileChain.Link start(int index, int[] columns, int threads) {
        DataFile file = lone == null ? open(files.get(index)) : lone;
        Runnable release = lone == null ? file::close : () -> {};
        try {
            if (lone == null && !file.schema().equals(schemas.get(index))) {
                throw changed(files.get(index));
            }
            int[] inFile = new int[schema.size()];
            Arrays.fill(inFile, -1);
            for (int i = 0; i < file.schema().size(); i++) {
                boolean allNull = file.schema().column(i).type().kind() == DataType.Kind.NULL;
                inFile[lone == null ? places.get(index)[i] : i] = allNull ? -1 : i;
            }
            @Nullable Values[] constants = new Values[columns.length];
            for (int i = 0; i < columns.length; i++) {
                if (inFile[columns[i]] < 0) {
                    constants[i] = constant(index, columns[i]);
                }
            }
            int[] wanted = IntStream.of(columns)
                    .map(column -> inFile[column])
                    .filter(at -> at >= 0)
                    .toArray();
            return new FileChain.Link(file.read(wanted, threads), constants, release);
        } catch (RuntimeException e) {
            release.run();
            throw e;
        }
    }

    static BitloomException changed(Path file) {
        return FileErrors.reading(file, new IOException("it changed while it was being read"));
    }

    private Values constant(int file, int column) {
        if (column >= storedColumns) {
            return partitions.value(file, schema.column(column));
        }
        Values missing = Values.of(schema.column(column).type());
        missing.appendNull();
        return missing;
    }

    @Override
    public void close() {
        if (lone != null) {
            lone.close();
        }
    }
}
