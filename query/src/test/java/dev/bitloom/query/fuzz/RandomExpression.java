package dev.bitloom.query.fuzz;

import dev.bitloom.table.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes random expressions from templates, in which a letter after {@code $} stands for an expression of a kind:
 * Integer, decimal (Money), Float, Number, String, Boolean, Date, Timestamp, interVal, or Any. A template that starts
 * with {@code !} can fail on some rows, and one with {@code ?} need not compute all of its operands.
 */
final class RandomExpression {
    private static final Map<Character, List<String>> COLUMNS = Map.of(
            'I', List.of("id", "k", "k", "n", "n", "i8", "i16", "i32", "i64", "h", "u8", "u16", "u32", "u64"),
            'M', List.of("d4", "d9", "d9", "d18", "d30"),
            'F', List.of("f", "d", "price"),
            'S', List.of("s", "w"),
            'B', List.of("b"),
            'D', List.of("dt"),
            'T', List.of("ts", "ts", "tm", "tn", "tn"),
            'O', List.of("bl", "uid", "tim", "l"));

    private static final Map<Character, List<String>> TEMPLATES = Map.of(
            'I', split("""
                    !($I + $I); !($I - $I); !($I * $I); !($I + $i); !($i - $I); !($I * $i); !($I // $I); !($I % $I);
                    ($I % $p); ($I // $p); !(- $I); !abs($I); sign($N); !CAST($N AS $y); TRY_CAST($N AS $y);
                    TRY_CAST($S AS $y); CAST($B AS INTEGER); ?CASE WHEN $B THEN $I ELSE $I END; ?coalesce($I, $I);
                    ?CASE WHEN $B THEN $i WHEN $B THEN $I END; ?CASE k WHEN $j THEN $I WHEN $j THEN $i ELSE $I END;
                    ?nullif($I, $i); greatest($I, $I); least($I, $i, $I); length($S); strlen($S); position($s IN $S);
                    extract($u FROM $T); extract($u FROM $D); date_part('$x', $T); ($D - $D); len(l); l[$j];
                    date_diff('$u', $T, $T); !round($I, -$q); ($I & $I); ($I | $I); ($I >> $q); ascii($S); octet_length(bl);
                    epoch_ms($T); extract(minute FROM tim); date_diff('$u', $D, $D); !date_diff('$u', $D, $e);
                    octet_length(encode($S)); hour($D)"""),
            'M', split("""
                    !($M + $M); !($M - $I); !($M * $M); !($M * $I); !($m - $M); !($M * $m); !($I * $m); !(d9 % d4);
                    (- $M); abs($M); round($M); round($M, $q); floor($M); ceil($M); trunc($M); !CAST($I AS $z);
                    !CAST($M AS $z); TRY_CAST($N AS $z); TRY_CAST($S AS $z); !?coalesce($M, $I);
                    !?CASE WHEN $B THEN $M ELSE $M END; !greatest($M, $M); round(d18, -$q);
                    round(TRY_CAST($N AS DECIMAL(3,0)), -$q); trunc(d9, -$q)"""),
            'F', split("""
                    ($F + $N); ($F - $F); ($N * $F); ($N / $N); ($F % $N); (- $F); abs($F); floor($F); ceil($F); round($F);
                    round($F, $q); CAST($N AS DOUBLE); TRY_CAST($N AS FLOAT); TRY_CAST($S AS DOUBLE); sqrt(abs(price));
                    ?coalesce($F, $N); ?CASE WHEN $B THEN $F ELSE $N END; least($F, $F); epoch($T); round($F, -$q);
                    trunc($F, -$q); round($n, $j)"""),
            'S', split("""
                    lower($S); upper($S); ($S || $S); ($S || $I); concat($S, $S, $I); concat_ws('-', $S, $S);
                    substring($S, $j); substring($S, $p, $j); left($S, $j); right($S, $j); trim($S); ltrim($S, $s);
                    rtrim($S, $s); replace($S, $s, $s); split_part($S, $s, $j); lpad($S, $p, '*-'); repeat($S, $q);
                    CAST($I AS VARCHAR); CAST($M AS VARCHAR); CAST(price AS VARCHAR); CAST($T AS VARCHAR);
                    CAST($D AS VARCHAR); CAST($O AS VARCHAR); regexp_replace($S, $r, $s); regexp_extract($S, $r);
                    regexp_replace($S, $r, '<\\0>', 'g'); ?coalesce($S, $s); ?CASE WHEN $B THEN $S ELSE $s END;
                    ?nullif($S, $s); greatest($S, $S); strftime($T, '%Y-%m-%d %H:%M %a'); monthname($D);
                    strftime($T, '%Y %j %S.%f'); strftime($e, '%Y-%m-%d %a'); dayname($e); decode(encode($S)); !decode(bl);
                    regexp_extract($S, $r, $o); regexp_extract($S, $r, $g); regexp_extract($S, $r, $g, $o);
                    printf('%-4s|%+05d|%x', $S, $I, $I); printf('%.2f %e %10g', price, $M, abs($F));
                    CAST(try_strptime($w, '%Y-%m-%d') AS VARCHAR);
                    CAST(CAST(uid AS BLOB) AS VARCHAR); CAST(CAST(CAST(uid AS BLOB) AS UUID) AS VARCHAR);
                    CAST(TRY_CAST(bl AS UUID) AS VARCHAR); CAST(TRY_CAST($w AS TIME) AS VARCHAR);
                    CAST(TRY_CAST($w AS DATE) AS VARCHAR); CAST(TRY_CAST($w AS TIMESTAMP) AS VARCHAR); CAST($f AS VARCHAR)"""),
            'B', split("""
                    ?$k; ?$k; ?$k; ?$k; ?$k; ?$k; ?$k; ?$k; ?$k; ?$k; !?($N $c $N); ?($I $c $i); !?($N $c $m); ?($F $c $N);
                    ?($S $c $S); ?(w $c s); ?($S $c $s); ?($D $c $d); !?($T $c $t); !?($T $c $T); !?($D $c $T); ?($B AND $B); ?($B OR $B);
                    ?($B AND $B AND $B); ?($B OR $B OR $B); ?(NOT $B); ?($A IS NULL); ?($A IS NOT NULL);
                    ?($I BETWEEN $i AND $i); !?($N NOT BETWEEN $m AND $N); ?($I IN ($i, $i, $i)); ?($I NOT IN ($i, $I));
                    ?($S IN ($s, $s)); ?($I IS DISTINCT FROM $I); ?($S IS NOT DISTINCT FROM $s); ?($B IS TRUE);
                    ?($S LIKE $l); ?($S LIKE $l); ?($S NOT LIKE $l); ?($S ILIKE $l); ?($S LIKE '%!%%' ESCAPE '!');
                    ?($S LIKE $S); ?contains($S, $s); ?starts_with($S, $s); ?ends_with($S, $S); ?regexp_matches($S, $r);
                    ?list_contains(l, $j); ?isnan($F); ?($V $c $V); ?($B = $B)"""),
            'D', split("""
                    !($D + $p); !($D - k); CAST($T AS DATE); last_day($D); ?coalesce($D, $d); least($D, $D);
                    TRY_CAST(CAST($D AS VARCHAR) AS DATE)"""),
            'T', split("""
                    !($T + $v); !($D + $v); !($T - $v); date_trunc('$u', $T); date_trunc('$u', $D); CAST($D AS TIMESTAMP);
                    CAST($T AS TIMESTAMP); CAST(ts AS TIMESTAMP_S); !?coalesce(ts, $t); time_bucket(INTERVAL $p MINUTE, ts);
                    !strptime(strftime($T, '%d %b %Y %I:%M %p'), '%d %b %Y %I:%M %p');
                    TRY_CAST(CAST($T AS VARCHAR) AS TIMESTAMP)"""),
            'V', split("($T - $T); (ts - $t); !($v * k); !($v + $V); !to_days(k); !($f + $V)"));

    private final SplittableRandom random;
    private final RandomTable table;
    // DuckDB refuses to mix nanoseconds with a zone, so one query has one or the other.
    private final String unusualTimestamp;
    private boolean strict;
    boolean fails;

    RandomExpression(SplittableRandom random, RandomTable table) {
        this.random = random;
        this.table = table;
        unusualTimestamp = random.nextBoolean() ? "tn" : "tz";
    }

    private static List<String> split(String templates) {
        return Stream.of(templates.split(";")).map(String::strip).toList();
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String word(String words) {
        return pick(List.of(words.split("\\|")));
    }

    /** An expression in which every part must be computed for every row, so that both engines must fail alike. */
    String strict(char kind, int depth) {
        strict = true;
        String text = of(kind, depth);
        strict = false;
        return text;
    }

    String of(char kind, int depth) {
        if (kind == 'N' || kind == 'A') {
            String kinds = kind == 'N' ? "IIIMF" : "IIIMMFSSBDTO";
            return of(kinds.charAt(random.nextInt(kinds.length())), depth);
        }
        if (kind == 'B' && depth <= 0 && !strict && random.nextInt(8) > 0) {
            return columnTest();
        }
        if (COLUMNS.containsKey(kind)
                && (depth <= 0 || kind == 'O' || (kind == 'B' ? strict : random.nextInt(4) == 0))) {
            String column = pick(COLUMNS.get(kind));
            return column.equals("tn") ? unusualTimestamp : column;
        }
        String template = pick(TEMPLATES.get(kind));
        if (strict && template.matches("!?\\?.*")) {
            return of(kind, depth);
        }
        fails |= template.startsWith("!");
        return fill(template.replaceFirst("^!?\\??", ""), depth - 1);
    }

    String fill(String template, int depth) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < template.length(); i++) {
            char c = template.charAt(i);
            if (c != '$') {
                text.append(c);
            } else {
                char kind = template.charAt(++i);
                text.append(Character.isUpperCase(kind) ? of(kind, depth) : constant(kind));
            }
        }
        return text.toString();
    }

    private String constant(char kind) {
        return switch (kind) {
            case 'i' ->
                random.nextInt(10) == 0
                        ? word(
                                "127|128|(-129)|255|65536|2147483647|(-2147483648)|9223372036854775807|18446744073709551615")
                        : "(" + (2 + random.nextInt(1 << random.nextInt(1, 12))) * (random.nextInt(5) == 0 ? -1 : 1)
                                + ")";
            case 'j' -> "(" + random.nextInt(-3, 7) + ")";
            case 'p' -> Integer.toString(random.nextInt(2, 12));
            case 'q' -> Integer.toString(random.nextInt(1, 4));
            case 'm' ->
                "("
                        + BigDecimal.valueOf(random.nextLong(-500, 5000), random.nextInt(1, 5))
                                .toPlainString() + ")";
            case 's' -> quoted(pick(List.of(RandomTable.WORDS)));
            case 'l' ->
                quoted(IntStream.range(0, random.nextInt(1, 6))
                        .mapToObj(_ -> random.nextBoolean() ? word("%|%|%|_") : pick(List.of(RandomTable.WORDS)))
                        .collect(Collectors.joining()));
            case 'r' ->
                quoted(pick(List.of(
                        "a+",
                        "^[a-c]*",
                        "\\d+",
                        "(s|r)e?",
                        ".$",
                        "[^a-z]",
                        "é|本",
                        "x*",
                        "ab?c",
                        "p:/+",
                        "a(b|c)",
                        "3\\.5",
                        "spe.ial{1,2}")));
            case 'c' -> word("=|<>|<|<=|>|>=");
            case 'u' -> word("year|quarter|month|week|day|hour|minute|second|decade|millisecond");
            case 'x' -> word("dow|isodow|doy|isoyear|century|microsecond|yearweek");
            case 'y' -> word("TINYINT|SMALLINT|INTEGER|BIGINT|BIGINT|HUGEINT|UTINYINT|UINTEGER|UBIGINT");
            case 'z' -> word("DECIMAL(4,1)|DECIMAL(12,2)|DECIMAL(18,0)|DECIMAL(18,4)|DECIMAL(25,6)|DECIMAL(38,3)");
            case 'v' -> "INTERVAL " + word("1 DAY|90 MINUTE|13 MONTH|'2 years 3 days'|'-1 month'|'01:30:00.5'|2 WEEK");
            case 'f' ->
                "INTERVAL '"
                        + BigDecimal.valueOf(random.nextInt(-9999, 9999), random.nextInt(1, 8))
                                .toPlainString() + " " + constant('u') + "'";
            case 'e' ->
                "DATE '" + random.nextInt(1, 1 << random.nextInt(1, 23)) + word("-01-01|-02-28|-12-31") + word("| (BC)")
                        + "'";
            case 'n' -> word("'inf'|'-inf'|'nan'|1.7976931348623157e308|5e-324") + "::DOUBLE";
            case 'g' -> word("0|1|2|NULL");
            case 'o' -> word("'i'|'k'|'ik'|'l'|'c'");
            case 'w' -> quoted(almostTime());
            case 'd' -> "DATE '" + LocalDate.ofEpochDay(10_000 + random.nextInt(1 << random.nextInt(14))) + "'";
            case 't' ->
                "TIMESTAMP '"
                        + Oracle.text(LocalDateTime.ofEpochSecond(
                                1_000_000_000L + random.nextInt(1 << random.nextInt(30)), 0, ZoneOffset.UTC))
                        + "'";
            default -> columnTest();
        };
    }

    /** A date, a time or both, with fields that are often just out of range. */
    private String almostTime() {
        String mark = word("-|-|/| ");
        String date = word("2020|1900|10|1|0000|300000")
                + mark
                + word("1|02|12|13|30")
                + mark
                + word("1|15|29|30|32")
                + word("|||| (BC)");
        String time = word("0|09|23|24|25") + ":" + word("00|5|59|60") + word("|:|:00|:59.5|:60|:00+02");
        return word(date + "|" + time + "|" + date + word(" |T") + time);
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    /** Compares a column with values that it holds, which puts the edges of ranges to the test. */
    private String columnTest() {
        int index = random.nextInt(RandomTable.SCHEMA.size());
        String name = RandomTable.SCHEMA.column(index).name();
        Supplier<String> value = () -> sample(index);
        return "(" + name
                + switch (random.nextInt(10)) {
                    case 0, 1 -> " BETWEEN " + value.get() + " AND " + value.get();
                    case 2, 3 ->
                        word(" IN (| NOT IN (")
                                + Stream.generate(value)
                                        .limit(random.nextInt(1, 9))
                                        .collect(Collectors.joining(", ")) + ")";
                    case 4 -> word(" IS NULL| IS NOT NULL");
                    default -> " " + constant('c') + " " + value.get();
                }
                + ")";
    }

    private String sample(int index) {
        Object value = null;
        for (int tries = 0; tries < 3 && value == null && table.rows > 0; tries++) {
            value = table.columns.get(index).get(random.nextInt(table.rows));
        }
        DataType type = RandomTable.SCHEMA.column(index).type();
        if (value == null) {
            return "NULL";
        }
        boolean bare = value instanceof BigInteger number ? number.bitLength() < 100 : value instanceof BigDecimal;
        if (bare) {
            return "(" + Oracle.text(value) + ")";
        }
        boolean untyped = random.nextBoolean();
        // In Parquet the column of 128-bit integers is a BIGINT, to which such a text cannot be converted.
        fails |= untyped && value instanceof BigInteger;
        return quoted(Oracle.text(value)) + (untyped ? "" : "::" + type);
    }
}
