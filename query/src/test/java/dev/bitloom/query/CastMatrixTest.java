package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.query.fuzz.Oracle;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** CAST and TRY_CAST from every type to every type, against DuckDB. */
class CastMatrixTest {
    // Each type, and after the bar some of its values.
    private static final String SAMPLES = """
            BOOLEAN | true; false
            TINYINT | -128; 7
            SMALLINT | 300
            INTEGER | -70000; 1
            BIGINT | 9223372036854775807; 0
            HUGEINT | -170141183460469231731687303715884105727; 12
            UTINYINT | 255
            USMALLINT | 65535
            UINTEGER | 4294967295
            UBIGINT | 18446744073709551615
            FLOAT | 2.5; nan
            DOUBLE | -1.5; 1e300
            DECIMAL(4,1) | -12.5
            DECIMAL(38,10) | 123456789012345678.5
            VARCHAR | 1; 2020-01-02 03:04:05.678901; [1, 2]; [1, x]; x; {a: x}; {a=x}; (1, 2); (1); (1, 2, 3)
            BLOB | 12; sixteen letters!
            UUID | 00112233-4455-6677-8899-aabbccddeeff; 80000000-0000-0000-0000-000000000001
            DATE | 2020-02-29; 1969-12-31; 2500-01-01
            TIME | 12:34:56.789012; 00:00:00; 24:00:00
            TIME_NS | 12:34:56.789012345; 23:59:59.999999999
            TIMESTAMP | 2020-01-01 12:00:00.654321; 1969-12-31 23:59:59.5; 2500-01-01 00:00:01
            TIMESTAMP_S | 2020-01-01 12:00:01; 1960-01-01 23:00:00
            TIMESTAMP_MS | 2020-01-01 12:00:00.654; 1969-12-31 23:59:59.999
            TIMESTAMP_NS | 2020-01-01 12:00:00.654321987; 1969-12-31 23:59:59.999999999
            TIMESTAMPTZ | 2020-01-01 12:00:00.654321+02; 1969-12-31 23:59:59.5+00
            INTERVAL | 1 day 02:00:00; 03:04:05
            INTEGER[] | [1, NULL]; []
            VARCHAR[] | [1, x]
            DATE[] | [2020-01-01]
            STRUCT(a INTEGER, b VARCHAR) | {a: 1, b: 2}; {a: NULL, b: x}
            STRUCT(b DOUBLE) | {b: 1.5}
            MAP(VARCHAR, INTEGER) | {a=1, b=NULL}; {1=2}; {}
            MAP(INTEGER, VARCHAR) | {1=2}
            """;

    /** The cast for DuckDB. It lacks a few that Bitloom has, and takes those by way of a plain timestamp. */
    private static String reference(String cast, String value, String from, String to) {
        String operand = "'" + value + "'::" + from;
        if (from.startsWith("TIMESTAMP") && to.equals("TIME_NS") && !from.equals("TIMESTAMP_NS")) {
            operand += "::TIMESTAMP::TIME";
        } else if ((from.equals("TIMESTAMPTZ") && to.equals("TIME"))
                || (from.equals("TIMESTAMP_NS") && to.equals("TIMESTAMP_S"))) {
            operand += "::TIMESTAMP";
        }
        return "SELECT " + cast + "(" + operand + " AS " + to + ")";
    }

    @Test
    void neverGivesNullForAValueThatItMerelyLacks() {
        try (Database db = Oracle.database(Settings.defaults())) {
            for (String cast : List.of(
                    "'infinity' AS DATE",
                    "' -INF' AS TIMESTAMP",
                    "'[infinity]' AS DATE[]",
                    "['inf'] AS TIMESTAMPTZ[]")) {
                assertTrue(
                        String.valueOf(Oracle.bitloom(db, "SELECT TRY_CAST(" + cast + ")")
                                        .error())
                                .endsWith("is not supported."),
                        cast);
            }
            db.execute("CREATE TABLE t AS SELECT if(range % 2 = 0, 'infinity', '2020-01-01') AS s FROM range(5000)");
            assertEquals(
                    List.of(List.of("2500")),
                    Oracle.bitloom(db, "SELECT count(TRY_CAST(s AS DATE)) FROM t WHERE s <> 'infinity'")
                            .rows());
        }
    }

    @Test
    void convertsEveryPairOfTypesAsDuckDbDoes() throws SQLException {
        List<String[]> types = SAMPLES.lines().map(line -> line.split(" \\| ")).toList();
        List<String> differences = new ArrayList<>();
        try (Oracle oracle = new Oracle();
                Database db = Oracle.database(Settings.defaults())) {
            for (String[] from : types) {
                for (String value : from[1].split("; ")) {
                    for (String[] to : types) {
                        for (String cast : List.of("CAST", "TRY_CAST")) {
                            String sql = "SELECT %s('%s'::%s AS %s)".formatted(cast, value, from[0], to[0]);
                            Oracle.Answer expected = oracle.duckDb(reference(cast, value, from[0], to[0]));
                            String difference = Oracle.difference(expected, Oracle.bitloom(db, sql), true, 0);
                            // Where a field's name is no key of the map's type, DuckDB makes a map that is not valid.
                            if (difference != null && !difference.matches(".*\\{invalid.*} expected, but it is null")) {
                                differences.add(sql + ": " + difference);
                            }
                        }
                    }
                }
            }
        }
        assertEquals("", String.join("\n", differences));
    }
}
