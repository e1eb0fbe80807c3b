/** Packed integer and bit structures, compressed tables and the {@code .loom} file. It needs only {@code java.base}. */
module dev.bitloom.columnar {
    // Without these, kernels are scalar, and the machine's memory is estimated from the heap's.
    requires static jdk.incubator.vector;
    requires static jdk.management;
    requires static org.jspecify;

    exports dev.bitloom.bits;
    exports dev.bitloom.codes;
    exports dev.bitloom.column;
    exports dev.bitloom.error;
    exports dev.bitloom.file;
    exports dev.bitloom.io;
    exports dev.bitloom.table;
    exports dev.bitloom.vec;
    exports dev.bitloom.internal.batch to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.spark,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.bits to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge;
    exports dev.bitloom.internal.chunk to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge;
    exports dev.bitloom.internal.disk to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.spark;
    exports dev.bitloom.internal.file to
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.spark;
    exports dev.bitloom.internal.filter to
            dev.bitloom.query;
    exports dev.bitloom.internal.kernel to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.name to
            dev.bitloom.query;
    exports dev.bitloom.internal.encoding.text to
            dev.bitloom.formats;
    exports dev.bitloom.internal.rowgroup to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge;
    exports dev.bitloom.internal.table to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.tablefile to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.spark;
    exports dev.bitloom.internal.text to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.thread to
            dev.bitloom.query,
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.spark,
            dev.bitloom.benchmarks;

    uses dev.bitloom.internal.service.TableFactory;

    provides dev.bitloom.internal.service.TableFactory with
            dev.bitloom.internal.table.StoredTableFactory;
}
