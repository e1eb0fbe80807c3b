/** The entry point, the Arrow bridge, the JDBC driver and JDBC import. It brings the file formats with it. */
module dev.bitloom.bridge {
    requires transitive dev.bitloom.formats;
    requires transitive dev.bitloom.query;
    requires transitive java.sql;
    requires transitive org.apache.arrow.c;
    requires transitive org.apache.arrow.memory.core;
    requires transitive org.apache.arrow.vector;
    requires java.sql.rowset;
    requires static duckdb.jdbc;
    requires static org.jspecify;

    exports dev.bitloom;
    exports dev.bitloom.arrow;
    exports dev.bitloom.driver;
    exports dev.bitloom.jdbc;
    exports dev.bitloom.internal.client to
            dev.bitloom.cli,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.compare to
            dev.bitloom.cli,
            dev.bitloom.benchmarks;
    exports dev.bitloom.internal.driver to
            dev.bitloom.cli;

    provides java.sql.Driver with
            dev.bitloom.driver.BitloomDriver;
}
