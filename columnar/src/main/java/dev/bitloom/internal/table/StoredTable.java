package dev.bitloom.internal.table;

import dev.bitloom.internal.batch.Batch;
import dev.bitloom.internal.batch.Values;
import dev.bitloom.internal.chunk.Scratch;
import dev.bitloom.internal.disk.MappedFile;
import dev.bitloom.internal.encoding.ColumnPart;
import dev.bitloom.internal.encoding.text.StringDictionary;
import dev.bitloom.table.ColumnStorage;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Policy;
import dev.bitloom.table.Schema;
import dev.bitloom.table.Table;
import dev.bitloom.table.TableAppender;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one kind of table, whether its chunks were encoded here, are mapped or are fetched. */
public final class StoredTable implements Table {
    /** The lock of a {@link WriteTurn}. It is fair, so that a stream of inserts cannot keep a replacement waiting. */
    final ReentrantLock writing = new ReentrantLock(true);

    /** Holds the dictionary pages, which outlive any row group. Every version of the contents owns it. */
    final NativeMemory dictionaryMemory;

    /** The files that the table maps, if any. */
    final List<MappedFile> files;

    final List<ColumnPart> parts;
    private final Schema schema;
    private final Policy policy;
    private final List<List<StringDictionary>> dictionaries = new ArrayList<>();
    private @Nullable TableVersion contents;

    /** Takes over the caller's share of the memory that the dictionaries lie in. */
    public StoredTable(
            Schema schema,
            Policy policy,
            List<RowGroup> groups,
            List<List<StringDictionary>> dictionaries,
            NativeMemory memory) {
        this.schema = schema;
        parts = ColumnPart.of(schema);
        this.policy = policy;
        dictionaries.forEach(ofColumn -> this.dictionaries.add(new CopyOnWriteArrayList<>(ofColumn)));
        dictionaryMemory = memory;
        files = groups.stream()
                .map(RowGroup::file)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        contents = new TableVersion(groups, memory);
        memory.release();
    }

    public static StoredTable empty(Schema schema, Policy policy) {
        return empty(schema, policy, TableMemory.UNOWNED);
    }

    static StoredTable empty(Schema schema, Policy policy, TableMemory account) {
        TableEncoder.requireStorable(schema);
        Objects.requireNonNull(policy);
        return new StoredTable(
                schema,
                policy,
                List.of(),
                Collections.nCopies(ColumnPart.slots(schema).size(), List.of()),
                new NativeMemory(account));
    }

    static StoredTable of(Table table) {
        if (table instanceof ReadOnlyTable view) {
            return of(view.table());
        }
        if (Objects.requireNonNull(table) instanceof StoredTable stored) {
            return stored;
        }
        throw new IllegalArgumentException(table.getClass().getName() + " is not a table that Bitloom made");
    }

    /** A table of the same rows, for appends that the original must not see. It is closed before the snapshot. */
    public static Table fork(Table table, TableSnapshot snapshot) {
        StoredTable original = of(table);
        return new StoredTable(
                original.schema,
                original.policy,
                snapshot.contents.groups,
                Collections.nCopies(original.dictionaries.size(), List.of()),
                new NativeMemory(original.dictionaryMemory.account()));
    }

    /** The policy under which the table was encoded, and under which rows are appended. */
    public static Policy policyOf(Table table) {
        return of(table).policy;
    }

    /** Counts a table and its later rows against an account. Other implementations of the interface are left alone. */
    public static void moveTo(Table table, TableMemory account) {
        if (table instanceof StoredTable stored) {
            try (TableSnapshot snapshot = stored.snapshot()) {
                snapshot.contents.moveTo(account);
            }
        }
    }

    private synchronized TableVersion current() {
        if (contents == null) {
            throw new IllegalStateException("The table is closed");
        }
        return contents;
    }

    synchronized TableSnapshot snapshot() {
        return new TableSnapshot(this, schema, current().retain());
    }

    List<StringDictionary> dictionaries(int slot) {
        return dictionaries.get(slot);
    }

    /** The dictionaries of all leaves of a column. */
    List<StringDictionary> dictionariesOf(int column) {
        return dictionaries.subList(parts.get(column).slot(), parts.get(column).end()).stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The size of each dictionary of each slot. The caller holds {@link #writing}. */
    List<List<Integer>> dictionarySizes() {
        return dictionaries.stream()
                .map(slot -> slot.stream().map(StringDictionary::size).toList())
                .toList();
    }

    /** Copies of the dictionaries as they were at these sizes, to which the caller may add. */
    List<List<StringDictionary>> dictionariesAsOf(List<List<Integer>> sizes) {
        List<List<StringDictionary>> copies = new ArrayList<>();
        for (List<Integer> slot : sizes) {
            List<StringDictionary> copy = new ArrayList<>();
            slot.forEach(size ->
                    copy.add(dictionaries(copies.size()).get(copy.size()).asOf(size)));
            copies.add(copy);
        }
        return copies;
    }

    /** An encoder that goes on from the dictionaries. The caller holds {@link #writing} and a snapshot. */
    TableEncoder newEncoder() {
        return new TableEncoder(schema, policy, this::dictionaries);
    }

    /** Replaces the last row groups with others, all at once. The caller holds {@link #writing}. */
    void publish(int replaced, List<RowGroup> added) {
        TableVersion old;
        synchronized (this) {
            old = current();
            List<RowGroup> groups = new ArrayList<>(old.groups.subList(0, old.groups.size() - replaced));
            groups.addAll(added);
            contents = new TableVersion(groups, dictionaryMemory);
        }
        old.release();
    }

    @Override
    public Schema schema() {
        current();
        return schema;
    }

    @Override
    public long rowCount() {
        return current().rowCount();
    }

    @Override
    public long sizeInBytes() {
        try (TableSnapshot snapshot = snapshot()) {
            return IntStream.range(0, schema.size())
                    .mapToLong(snapshot::sizeInBytes)
                    .sum();
        }
    }

    @Override
    public @Nullable Object get(long row, int column) {
        try (TableSnapshot snapshot = snapshot()) {
            DataType type = schema.column(column).type();
            int group = snapshot.contents.groupOf(row);
            Values value = Values.of(type);
            int[] rows = new int[1 + Values.SLACK];
            rows[0] = (int) (row - snapshot.contents.firstRow(group));
            snapshot.read(group, () -> snapshot.chunk(group, column).gather(rows, 1, value, new Scratch()));
            return JavaValues.get(type, value, 0);
        }
    }

    @Override
    public void forEachRow(Consumer<? super List<@Nullable Object>> action) {
        try (TableScan scan = new TableScan(this)) {
            for (Batch batch = scan.next(); batch != null; batch = scan.next()) {
                for (int row = 0; row < batch.rows(); row++) {
                    List<@Nullable Object> values = new ArrayList<>(schema.size());
                    for (int i = 0; i < schema.size(); i++) {
                        values.add(JavaValues.get(schema.column(i).type(), batch.column(i), row));
                    }
                    action.accept(Collections.unmodifiableList(values));
                }
            }
        }
    }

    @Override
    public List<ColumnStorage> inspect() {
        try (TableSnapshot snapshot = snapshot()) {
            ColumnStorage[] columns = new ColumnStorage[schema.size()];
            snapshot.read(
                    TableSnapshot.ALL, () -> Arrays.setAll(columns, column -> ColumnInspector.of(snapshot, column)));
            return List.of(columns);
        }
    }

    @Override
    public TableAppender appender() {
        return new JavaAppender(this);
    }

    @Override
    public void close() {
        TableVersion old;
        synchronized (this) {
            old = contents;
            contents = null;
        }
        if (old != null) {
            old.release();
        }
    }

    @Override
    public synchronized String toString() {
        return contents == null
                ? "Closed table"
                : "Table of " + contents.rowCount() + " rows and " + schema.size() + " columns";
    }
}
