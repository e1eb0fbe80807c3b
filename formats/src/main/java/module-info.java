/** Parquet, CSV and Arrow IPC files, and folders of them as tables. */
module dev.bitloom.formats {
    requires transitive dev.bitloom.query;
    requires com.aayushatharva.brotli4j;
    requires com.github.luben.zstd_jni;
    requires java.logging;
    requires org.apache.arrow.format;
    requires org.apache.arrow.memory.core;
    requires org.apache.arrow.vector;
    requires org.apache.commons.compress;
    requires org.lz4.java;
    // The copy of Hardwood uses the Vector API where it is present.
    requires static jdk.incubator.vector;
    requires static org.jspecify;

    exports dev.bitloom.csv;
    exports dev.bitloom.internal.arrow.array to
            dev.bitloom.bridge,
            dev.bitloom.cli;
    exports dev.bitloom.internal.arrow.ipc to
            dev.bitloom.bridge;
    exports dev.bitloom.internal.arrow.type to
            dev.bitloom.bridge;
    exports dev.bitloom.internal.csv to
            dev.bitloom.bridge,
            dev.bitloom.cli;
    exports dev.bitloom.internal.csv.write to
            dev.bitloom.cli;
    exports dev.bitloom.internal.files.find to
            dev.bitloom.bridge;
    exports dev.bitloom.internal.files.format to
            dev.bitloom.bridge,
            dev.bitloom.cli;
    exports dev.bitloom.internal.files.input to
            dev.bitloom.bridge;
    exports dev.bitloom.internal.files.output to
            dev.bitloom.bridge;
    exports dev.bitloom.internal.files.scan to
            dev.bitloom.bridge,
            dev.bitloom.cli,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.loom to
            dev.bitloom.bridge,
            dev.bitloom.cli;

    uses dev.bitloom.internal.csv.spi.TextExporter;

    provides dev.bitloom.internal.csv.spi.TextExporter with
            dev.bitloom.internal.csv.write.CsvExportProvider;
}
