/** SQL, the query builder and the vectorised engine. */
module dev.bitloom.query {
    requires transitive dev.bitloom.columnar;
    requires re2j;
    requires static org.jspecify;

    exports dev.bitloom.query;
    exports dev.bitloom.query.internal.seam to
            dev.bitloom.formats,
            dev.bitloom.bridge,
            dev.bitloom.spark;
}
