package dev.bitloom.internal.csv.read;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.csv.CsvOptionText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A scan checks nothing again, so whatever text a survey accepts, under whatever options, must scan. */
class CsvNoiseTest {
    private static final long SEED = Long.getLong("bitloom.seed", 11);
    private static final int ROUNDS = Integer.getInteger("bitloom.rounds", 30);
    private static final List<String> SCRAPS = List.of(
            ",",
            ",",
            ";",
            "\t",
            "\n",
            "\n",
            "\n",
            "\r",
            "\"",
            "\"",
            "\\",
            "#",
            " ",
            "\u3000",
            "§",
            "a",
            "1",
            "123",
            "0",
            ".",
            "-",
            "e",
            "NA",
            "true",
            "01/02/",
            "2024",
            "2024-01-31",
            " 10:30",
            "99999999999999999999",
            "nan");
    private static final List<String> CHOICES = List.of(
            "pad=true",
            "pad=true",
            "keep-empty=true",
            "raw=true",
            "header=false",
            "header=true",
            "quote=none",
            "escape=\\",
            "comment=#",
            "comment=none",
            "delimiter=§",
            "delimiter= ",
            "delimiter=\\",
            "null=1",
            "null=",
            "skip=1",
            "decimal=,",
            "date-order=ymd",
            "date-order=mdy");

    @TempDir
    Path folder;

    @Test
    void scansWhateverItSurveys() throws IOException {
        int read = 0;
        for (int round = 0; round < 50 * ROUNDS; round++) {
            SplittableRandom random = new SplittableRandom(SEED * 10_000_000 + round);
            int[] used = random.ints(2 + random.nextInt(8), 0, SCRAPS.size()).toArray();
            String text = random.ints(random.nextInt(25), 0, used.length + 1)
                    .mapToObj(i -> i == used.length ? "\n" : SCRAPS.get(used[i]))
                    .collect(Collectors.joining());
            List<String> chosen = random.ints(random.nextInt(4), 0, CHOICES.size())
                    .mapToObj(CHOICES::get)
                    .toList();
            Path path = Files.writeString(folder.resolve("t.csv"), text);
            read += assertDoesNotThrow(
                    () -> scan(path, chosen), "Round " + round + " of seed " + SEED + ", " + chosen + ": " + text);
        }
        assertTrue(read > 25 * ROUNDS, read + " files were read");
    }

    private static int scan(Path path, List<String> chosen) {
        CsvOptions options = CsvOptions.defaults().withNotices(unheard -> {});
        for (String choice : chosen) {
            options = CsvOptionText.apply(options, choice.split("=")[0], choice.split("=", -1)[1]);
        }
        CsvFile file;
        CsvScan scan;
        try {
            file = new CsvFiles(List.of(path), options, () -> {}).open(path);
            scan = file.scan(IntStream.range(0, file.schema().size()).toArray());
        } catch (BitloomException refused) {
            assertTrue(refused.getMessage().contains("t.csv"), refused.getMessage());
            return 0;
        }
        try (scan) {
            IntStream.range(0, file.rowGroups()).forEach(scan.reader()::read);
        }
        return 1;
    }
}
