package dev.bitloom.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.error.BitloomException;
import dev.bitloom.query.fuzz.Oracle;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Random formats of {@code printf} and {@code strptime} against DuckDB. What Bitloom refuses by name is not compared. */
class FormatStringsTest {
    private static final int ROUNDS = Integer.getInteger("formats", 1500);

    private final SplittableRandom random = new SplittableRandom(1);

    private String any(String choices) {
        String[] all = choices.split("\\|", -1);
        return all[random.nextInt(all.length)];
    }

    private static void compare(Supplier<String> calls) throws SQLException {
        List<String> differences = new ArrayList<>();
        int answered = 0;
        try (Oracle oracle = new Oracle();
                Database db = Oracle.database(Settings.defaults())) {
            for (int round = 0; round < ROUNDS; round++) {
                String sql = "SELECT " + calls.get();
                Oracle.Answer ours = Oracle.bitloom(db, sql);
                answered += ours.error() == null ? 1 : 0;
                // With a named zone, DuckDB takes 30 February for a day in March.
                boolean noSuchDay = sql.contains("%Z")
                        && String.valueOf(Oracle.bitloom(db, sql.replace("try_", ""))
                                        .error())
                                .contains("the month has no such day");
                boolean refused =
                        noSuchDay || (ours.error() != null && ours.error().startsWith("UNSUPPORTED"));
                String difference = refused ? null : Oracle.difference(oracle.duckDb(sql), ours, true, 0);
                if (difference != null) {
                    differences.add(sql + ": " + difference + "\n");
                }
            }
        }
        assertEquals(List.of(), differences);
        assertTrue(answered > ROUNDS / 3, "only " + answered + " were answered");
    }

    @Test
    void writesAsDuckDbDoes() throws SQLException {
        compare(() -> {
            int kind = random.nextInt(5) / 2;
            boolean mismatched = random.nextInt(20) == 0;
            String value = switch (mismatched ? random.nextInt(3) : kind) {
                case 0 ->
                    any(
                            "0|7|-7|65|300|-1234567|true|200::UTINYINT|-3::TINYINT|9223372036854775807|18446744073709551615::UBIGINT|-12345678901234567890123");
                case 1 ->
                    any(
                            "0.0|-0.0::DOUBLE|0.5|2.5|-2.675|0.1::FLOAT|999999.5|1e-5|0.0001|123456789.125|1e20|5e-324|'inf'::DOUBLE|'-inf'::DOUBLE|'nan'::DOUBLE");
                default -> any("''|'text'|'née à 東京'|DATE '2020-01-02'|[1, NULL]|NULL");
            };
            String code = any(List.of("d|d|d|i|u|x|X|o|b|c|ld|llx|hd|hhu", "f|f|e|g|g|E|G|F|lf", "s")
                    .get(kind));
            // DuckDB cuts off the digits of this one.
            code = value.endsWith("890123") ? code.replace("ld", "d") : code;
            String flags = any(mismatched ? "|-" : "|||-|+| |0|#|,|_") + any(mismatched ? "" : "||||-|+|0");

            return "printf('<%" + any("|||||1$") + flags + any("||1|8|14") + any("|||.|.0|.2|.9") + code + ">%%', "
                    + value + ")";
        });
    }

    @Test
    void takesArgumentsAsDuckDbDoes() throws SQLException {
        compare(() -> "printf('" + any("%d|%1$d|%2$d|%*d|%.*d|%0$d|a|%%") + any("|| %d|%d|%3$d|%*d|%") + "', "
                + any("1|4, 5|-4, 5, 6|3, 2, 1, 0") + ")");
    }

    @Test
    void readsAsDuckDbDoes() throws SQLException {
        List<String> dates = List.of(
                "%Y-%m-%d=2024|1900|987|0;-;2|02|12|13;-;1|29|30|0",
                "%x=2021-02-28|2021-2-29",
                "%y%m%-d=68|69|00;01|1|11;5|15|31",
                "%a, %d %b=Mon|sun|Monday;,; |  |;7|31; ;Jan|SEP|June",
                "%A %B=FRIDAY|Fri; ;may|Dec|december",
                "%Y %j=2020|2021; ;1|060|366|367",
                "%Y %U %w=2017|2018|2022; ;0|1|53|54; ;0|1|6|7",
                "%Y %W %w=2017|2018|2022; ;0|1|53; ;0|1|6",
                "%Y %W=2017|2018; ;0|9",
                "%Y %U=2017|2018; ;0|9",
                "%G-%V-%u=2015|2020|2021|2024;-;0|1|52|53;-;0|1|7",
                "%G=2020|2021",
                "%V=1|9",
                "%Y%%é=2000|x;%é|%e|",
                "%d.%m.%Y=25.10.2020|29.03.2020|1.7.1850");
        List<String> times = List.of(
                "=",
                "= | x",
                " %T= |\t;0:0:0|23:59:59|24:00:00|02:30:00",
                " %I:%M%p= ;12|1|0|13;:;5|59|60;am|PM|",
                " %H %p= ;0|12|13; ;AM|pm",
                "T%S.%f=T|t;1|60;.;5|000001|1234567|",
                " %g= ;5|1234",
                " %n= ;5|123456789",
                " %H%z= 10;+02|-0230|+02:30|+02:30:10|+023010|+2|Z|+02:|+99|+02:3|-00:30",
                " %H:%M %Z= 02:30 ;UTC|Europe/Paris|America/New_York|CET");
        compare(() -> {
            StringBuilder text = new StringBuilder(any("||| "));
            StringBuilder format = new StringBuilder();
            for (List<String> parts : List.of(dates, times)) {
                String[] part = parts.get(random.nextInt(parts.size())).split("=", -1);
                format.append(part[0]);
                for (String choices : part[1].split(";", -1)) {
                    text.append(any(random.nextBoolean() ? choices : choices.replaceFirst("\\|.*", "")));
                }
            }
            return any("|try_") + "strptime('" + text + "', '" + format + "')";
        });
    }

    @Test
    void saysWhatIsWrong() {
        try (Database db = Oracle.database(Settings.defaults())) {
            assertEquals(
                    "'2021-02-29' does not match the format '%Y-%m-%d': the month has no such day. try_strptime gives null instead.",
                    assertThrows(BitloomException.class, () -> db.execute("SELECT strptime('2021-02-29', '%Y-%m-%d')"))
                            .getMessage());
            assertEquals(
                    "The format '%d' of printf cannot write this VARCHAR as %d.",
                    assertThrows(BitloomException.class, () -> db.execute("SELECT printf('%d', 'a')"))
                            .getMessage());
            assertEquals(
                    BitloomException.Kind.LIMIT,
                    assertThrows(BitloomException.class, () -> db.execute("SELECT printf('%999999999999d', 1)"))
                            .kind());
        }
    }
}
