package dev.bitloom.query.internal.value;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.query.internal.sql.Parser;
import dev.bitloom.table.DataType;
import dev.bitloom.table.Resolution;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class CommonTypeTest {
    private static DataType type(String name) {
        return name == null ? null : Parser.type(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TINYINT      | UTINYINT     | SMALLINT
            UINTEGER     | UTINYINT     | UINTEGER
            BIGINT       | UBIGINT      | HUGEINT
            BOOLEAN      | INTEGER      | INTEGER
            INTEGER      | DECIMAL(4,2) | DECIMAL(12,2)
            BIGINT       | FLOAT        | FLOAT
            FLOAT        | DOUBLE       | DOUBLE
            DATE         | TIMESTAMP    | TIMESTAMP
            TIMESTAMP_S  | TIMESTAMP_NS | TIMESTAMP_NS
            INTEGER[]    | DOUBLE[]     | DOUBLE[]
            DATE         | INTEGER      |
            INTEGER[]    | DATE[]       |
            """)
    void agreesInExpressionsAndFiles(String a, String b, String common) {
        for (CommonType rule : List.of(CommonType.RESULT, CommonType.ORDERING, CommonType.EQUALITY, CommonType.FILES)) {
            assertEquals(type(common), rule.of(type(a), type(b)), rule.name());
            assertEquals(type(common), rule.of(type(b), type(a)), rule.name());
        }
    }

    // The last five columns are the constants, in their order. An empty one is a refusal.
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DECIMAL(38,0) | DECIMAL(9,4) | DECIMAL(38,0) | DECIMAL(38,4) | DECIMAL(38,4) | DECIMAL(38,0) | DECIMAL(38,4)
            BOOLEAN       | DOUBLE       |               | DOUBLE        | DOUBLE        | DOUBLE        | BOOLEAN
            VARCHAR       | INTEGER      |               |               | INTEGER       | VARCHAR       | VARCHAR
            VARCHAR       | BLOB         |               |               | BLOB          | BLOB          | VARCHAR
            DATE          | TIMESTAMP_S  | TIMESTAMP_S   | TIMESTAMP_S   | TIMESTAMP_S   | TIMESTAMP     | DATE
            SMALLINT      | INTEGER      | INTEGER       | INTEGER       | INTEGER       | INTEGER       | BIGINT
            DECIMAL(4,2)  | DOUBLE       | DOUBLE        | DOUBLE        | DOUBLE        | DOUBLE        | DECIMAL(38,2)
            """)
    void differsWhereItSaysSo(ArgumentsAccessor row) {
        for (CommonType rule : CommonType.values()) {
            assertEquals(
                    type(row.getString(2 + rule.ordinal())),
                    rule.of(type(row.getString(0)), type(row.getString(1))),
                    rule.name());
        }
    }

    @Test
    void keepsTheNameOfAZoneOnlyAmongFiles() {
        DataType paris = DataType.timestamp(Resolution.MILLIS, "Europe/Paris");
        DataType nanos = DataType.timestamp(Resolution.NANOS);
        assertEquals(DataType.timestamp(Resolution.MICROS, "UTC"), CommonType.RESULT.of(paris, DataType.TIMESTAMP));
        assertEquals(
                DataType.timestamp(Resolution.MICROS, "Europe/Paris"), CommonType.FILES.of(paris, DataType.TIMESTAMP));
        assertEquals(DataType.timestamp(Resolution.NANOS, "UTC"), CommonType.RESULT.of(paris, nanos));
        assertEquals(nanos, CommonType.FILES.of(paris, nanos));
    }
}
