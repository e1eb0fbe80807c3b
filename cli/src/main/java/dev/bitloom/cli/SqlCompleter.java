package dev.bitloom.cli;

import dev.bitloom.internal.client.SqlScript;
import dev.bitloom.internal.text.Printable;
import dev.bitloom.query.Database;
import dev.bitloom.table.Column;
import java.io.File;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.CompletingParsedLine;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** Completes tables, columns, keywords and functions, and file names inside a string. */
record SqlCompleter(Database database) implements Completer {
    private static final List<String> KEYWORDS = List.of(
            ("ALL AND AS ASC BETWEEN BY CASE CAST CREATE DESC DESCRIBE DISTINCT DROP ELSE END EXPLAIN FILTER FROM GROUP HAVING ILIKE IN IS"
                            + " LIKE LIMIT NOT NULL OFFSET OR ORDER SELECT SHOW TABLE TABLES THEN WHEN WHERE WITH")
                    .split(" "));
    private static final Pattern BEFORE_TABLE = Pattern.compile("(?is).*(\\b(FROM|TABLE|DESCRIBE)|\\.schema)\\s+");

    /** The word that ends at the cursor. An open quote starts one, and only a double quote is part of it. */
    record Word(String line, int start, int cursor) implements CompletingParsedLine {
        static Word at(String line, int cursor) {
            String before = line.substring(0, cursor);
            int start = 0;
            for (int at = 0, end; at < cursor; at = end) {
                end = SqlScript.endOfPiece(before, at);
                char c = before.charAt(at);
                if (end > cursor) {
                    start = c == '"' ? at : at + 1;
                } else if (!Character.isLetterOrDigit(c) && c != '_' && !(c == '.' && at == 0)) {
                    start = end;
                }
            }
            return new Word(line, start, cursor);
        }

        @Override
        public String word() {
            return line.substring(start, cursor);
        }

        @Override
        public int wordCursor() {
            return cursor - start;
        }

        @Override
        public int wordIndex() {
            return 0;
        }

        @Override
        public List<String> words() {
            return List.of(word());
        }

        @Override
        public CharSequence escape(CharSequence candidate, boolean complete) {
            return candidate;
        }

        @Override
        public int rawWordCursor() {
            return wordCursor();
        }

        @Override
        public int rawWordLength() {
            return wordCursor();
        }
    }

    @Override
    public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
        for (String text : candidates(Word.at(line.line(), line.cursor()))) {
            // A name with control characters must not reach the terminal.
            if (Printable.escape(text).equals(text)) {
                candidates.add(
                        new Candidate(text, text, null, null, null, null, !text.endsWith("/") && !text.endsWith("(")));
            }
        }
    }

    Set<String> candidates(Word word) {
        String typed = word.word();
        String before = word.line.substring(0, word.start);
        Set<String> all = new TreeSet<>();
        if (typed.startsWith(".") && before.isEmpty()) {
            all.addAll(Shell.COMMANDS);
        } else if (before.endsWith("'")) {
            String folder = typed.substring(0, typed.lastIndexOf('/') + 1);
            for (File file :
                    Objects.requireNonNullElse(new File(folder.isEmpty() ? "." : folder).listFiles(), new File[0])) {
                all.add(folder + file.getName().replace("'", "''") + (file.isDirectory() ? "/" : "'"));
            }
        } else {
            database.tableNames().forEach(table -> all.add(spelled(table, typed)));
            if (!BEFORE_TABLE.matcher(before).matches()) {
                columns(word.line).forEach(column -> all.add(spelled(column, typed)));
                // The user's own names come first: the language is offered only when none of them fits.
                if (all.stream().noneMatch(name -> startsWith(name, typed)) || before.isBlank()) {
                    all.addAll(KEYWORDS);
                    SqlScript.functionNames().forEach(name -> all.add(name + "("));
                }
            }
        }
        all.removeIf(name -> !startsWith(name, typed));
        return all;
    }

    // Names with spaces are found by their first letters too.
    private static boolean startsWith(String name, String typed) {
        return name.regionMatches(
                true, name.startsWith("\"") && !typed.startsWith("\"") ? 1 : 0, typed, 0, typed.length());
    }

    /** The columns of the tables that the line names, or of all tables if it names none yet. */
    private List<String> columns(String line) {
        List<String> named = database.tableNames().stream()
                .filter(table -> Pattern.compile("(?i)\\bFROM\\s+\"?" + Pattern.quote(table) + "(?!\\w)")
                        .matcher(line)
                        .find())
                .toList();
        return (named.isEmpty() ? database.tableNames() : named)
                .stream()
                        .flatMap(table -> database.table(table).stream())
                        .flatMap(table -> table.schema().columns().stream())
                        .map(Column::name)
                        .toList();
    }

    private static String spelled(String name, String typed) {
        boolean plain = name.matches("[\\p{L}_][\\p{L}\\d_]*") && !KEYWORDS.contains(name.toUpperCase(Locale.ROOT));
        return plain && !typed.startsWith("\"") ? name : SqlScript.name(name);
    }
}
