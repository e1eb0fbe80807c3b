package dev.bitloom.internal.arrow;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.bitloom.Bitloom;
import dev.bitloom.query.Database;
import java.math.BigDecimal;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class IpcFieldsTest {
    /**
     * Arrow's Java library cannot write these types, so PyArrow wrote the file: the same three values as a decimal32 in
     * a struct, a decimal32, a decimal64 and a dictionary of decimal64.
     */
    @Test
    void readsDecimalsOf32And64Bits() throws URISyntaxException {
        Path file = Path.of(getClass().getResource("narrow-decimals.arrows").toURI());
        try (Database db = Bitloom.open()) {
            assertEquals(
                    List.of(
                            Collections.nCopies(3, new BigDecimal("1.50")),
                            Collections.nCopies(3, null),
                            Collections.nCopies(3, new BigDecimal("-999.99"))),
                    db.query("SELECT * EXCLUDE (nested) FROM read_arrow(?)", file.toString())
                            .toList());
        }
    }
}
