package dev.bitloom.spark;

import static dev.bitloom.spark.Sessions.SPARK;
import static dev.bitloom.spark.Sessions.assertSameAnswer;
import static dev.bitloom.spark.Sessions.twins;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class WorkloadTest {
    @BeforeAll
    static void makeLineitem() {
        twins(
                "lineitem",
                SPARK.range(0, 80_000, 1, 2)
                        .selectExpr(
                                "id div 8 AS l_orderkey",
                                "155000L + pmod(hash(id, 1), 2000) AS l_partkey",
                                "pmod(xxhash64(id), 100) AS l_suppkey",
                                "CAST(id % 8 AS INT) AS l_linenumber",
                                "CAST(1 + pmod(hash(id, 2), 50) AS DECIMAL(15,2)) AS l_quantity",
                                "CAST(pmod(hash(id, 3), 10000000) / 100 AS DECIMAL(15,2)) AS l_extendedprice",
                                "CAST(pmod(hash(id, 4), 11) / 100 AS DECIMAL(15,2)) AS l_discount",
                                "CAST(pmod(hash(id, 5), 9) / 100 AS DECIMAL(15,2)) AS l_tax",
                                "elt(1 + pmod(hash(id, 6), 3), 'A', 'N', 'R') AS l_returnflag",
                                "elt(1 + pmod(hash(id, 7), 2), 'F', 'O') AS l_linestatus",
                                "DATE '1992-01-01' + pmod(hash(id, 8), 2500) AS l_shipdate",
                                "DATE '1992-01-01' + pmod(hash(id, 9), 2500) AS l_commitdate",
                                "DATE '1992-01-01' + pmod(hash(id, 10), 2500) AS l_receiptdate",
                                "elt(1 + pmod(hash(id, 11), 3), 'MAIL', 'SHIP', 'AIR') AS l_shipmode",
                                "concat(if(id % 5 = 0, 'special ', ''), hex(hash(id)), if(id % 7 = 0, ' requests', '')) AS l_comment"));
    }

    @Test
    void tpchQueriesRunInTheEngine() {
        for (String sql : List.of(TpchBenchmark.Q6, TpchBenchmark.Q1)) {
            String plan = assertSameAnswer("lineitem", sql);
            assertTrue(plan.contains("PushedAggregates: [SUM(") && !plan.contains("Filter "), plan);
        }
    }

    @Test
    void lineitemWorkloadMatchesParquet() throws IOException {
        runWorkload("lineitem");
    }

    @Test
    void flightsWorkloadMatchesParquet() throws IOException {
        Dataset<Row> flights = SPARK.read()
                .parquet(corpus().resolve("data/real/flights-3m.parquet").toString());
        twins("flights", flights.sample(0.04, 1));
        runWorkload("flights");
    }

    private static Path corpus() {
        String corpus = System.getProperty("bitloom.corpus");
        assumeTrue(corpus != null, "bitloom.corpus is not set");
        return Path.of(corpus);
    }

    private static void runWorkload(String table) throws IOException {
        List<String> queries = Files.readAllLines(corpus().resolve("workloads/" + table + ".sql")).stream()
                .filter(line -> line.startsWith("SELECT"))
                .toList();
        assertFalse(queries.isEmpty());
        queries.forEach(sql -> assertSameAnswer(table, sql));
    }
}
