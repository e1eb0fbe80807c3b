package dev.bitloom.internal.driver;

import dev.bitloom.csv.CsvOptions;
import dev.bitloom.internal.csv.CsvOptionText;
import dev.bitloom.internal.text.Quantities;
import dev.bitloom.query.Settings;
import dev.bitloom.table.Policy;
import java.io.File;
import java.nio.file.Path;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The options of a connection, from its URL and its properties. If both set an option, the URL wins. */
public record ConnectionOptions(Identity identity, Duration timeout, boolean readOnly, boolean keepOpen) {
    public static final String PREFIX = "jdbc:bitloom:";

    private static final String CSV_PREFIX = "csv_";
    // A glob may hold a question mark, so options begin only at one that a name and an equals sign follow.
    // Tools that join a URL to its options also leave separators with nothing before or after them.
    private static final Pattern FIRST_OPTION = Pattern.compile("[?;][&;]*(?=[\\w-]+=)|^(?::memory:)?[?;][&;]*$|;+$");

    /** Connections that agree in this share a database. */
    record Identity(String location, String name, Settings settings, Map<String, String> csv) {
        CsvOptions csvOptions() {
            CsvOptions options = CsvOptions.defaults();
            for (Map.Entry<String, String> option : csv.entrySet()) {
                options = CsvOptionText.apply(options, option.getKey(), option.getValue());
            }
            return options;
        }
    }

    private enum Option {
        THREADS("The threads of one query; all cores by default"),
        MEMORY_LIMIT("The heap that one query may hold, such as 512MB"),
        TABLE_MEMORY_LIMIT("The memory outside the heap that tables may hold; 70% of the machine's by default"),
        SPILL_DIRECTORY("The folder for rows that do not fit in memory; the JVM's temporary folder by default"),
        SPILL_LIMIT("What one query may write there, or 0 for nothing; 100GB by default"),
        TIMEOUT("How long a statement may take, such as 30s"),
        POLICY("How tables are encoded: fast, balanced or compact"),
        FILE_ACCESS("Whether SQL may read files; true by default"),
        IGNORE_STATISTICS("Whether the statistics of Parquet files are ignored; false by default"),
        READ_ONLY("Whether statements that write are refused; false by default"),
        NAME("Sets this database apart from others of the same path"),
        KEEP_OPEN("Whether the tables outlive the last connection; false by default");

        final String description;

        Option(String description) {
            this.description = description;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        static @Nullable Option named(String key) {
            String letters = key.strip().replace("_", "").replace("-", "");
            if (letters.equalsIgnoreCase("enableExternalAccess")) {
                // This is DuckDB's name for the option. If it were ignored, a service that moved from DuckDB would
                // allow access to files without knowing it.
                return FILE_ACCESS;
            }
            return Stream.of(values())
                    .filter(option -> option.name().replace("_", "").equalsIgnoreCase(letters))
                    .findFirst()
                    .orElse(null);
        }
    }

    public static ConnectionOptions parse(String url, @Nullable Properties properties) throws SQLException {
        Map<Option, String> given = known(properties);
        String location = url.substring(PREFIX.length());
        Map<String, String> csv = new HashMap<>();
        Matcher first = FIRST_OPTION.matcher(location);
        try {
            if (first.find()) {
                for (String pair : location.substring(first.end()).split("[&;]+")) {
                    if (pair.isEmpty()) {
                        continue;
                    }
                    String[] parts = pair.split("=", 2);
                    if (parts.length == 2 && parts[0].startsWith(CSV_PREFIX)) {
                        csv.put(parts[0].substring(CSV_PREFIX.length()), parts[1]);
                        continue;
                    }
                    Option option = Option.named(parts[0]);
                    if (option == null || parts.length < 2) {
                        throw new IllegalArgumentException("\"" + pair + "\" is not name=value with one of the names "
                                + Stream.of(Option.values()).map(Option::key).toList());
                    }
                    given.put(option, parts[1]);
                }
                location = location.substring(0, first.start());
            }
            for (String key : properties == null ? Set.<String>of() : properties.stringPropertyNames()) {
                if (key.startsWith(CSV_PREFIX)) {
                    csv.putIfAbsent(
                            key.substring(CSV_PREFIX.length()),
                            Objects.requireNonNull(properties).getProperty(key));
                }
            }
            // A question mark at the end is a glob's wildcard, unless the path exists without it.
            if (location.endsWith("?") && exists(location.substring(0, location.length() - 1))) {
                location = location.substring(0, location.length() - 1);
            }
            return of(location.equals(":memory:") ? "" : location, given, csv);
        } catch (IllegalArgumentException e) {
            throw new SQLNonTransientConnectionException("Bad connection option: " + e.getMessage() + ".", "08001", e);
        }
    }

    private static boolean exists(String location) {
        return new File(FolderTables.expanded(location)).exists();
    }

    // Pools and SQL clients pass properties of their own, such as user and password.
    private static Map<Option, String> known(@Nullable Properties properties) {
        Map<Option, String> given = new EnumMap<>(Option.class);
        if (properties != null) {
            Map<Object, Object> all = new HashMap<>(properties);
            properties.stringPropertyNames().forEach(key -> all.put(key, properties.getProperty(key)));
            all.forEach((key, value) -> {
                Option option = Option.named(key.toString());
                if (option != null) {
                    given.put(option, value.toString());
                }
            });
        }
        return given;
    }

    private static ConnectionOptions of(String location, Map<Option, String> given, Map<String, String> csv) {
        Settings settings = Settings.defaults()
                .withFileAccess(flag(given, Option.FILE_ACCESS, true))
                .withIgnoreStatistics(flag(given, Option.IGNORE_STATISTICS, false));
        String threads = given.get(Option.THREADS);
        if (threads != null) {
            if (!threads.strip().matches("\\d{1,9}")) {
                throw new IllegalArgumentException("threads must be a number, not \"" + threads + "\"");
            }
            settings = settings.withThreads(Integer.parseInt(threads.strip()));
        }
        String memory = given.get(Option.MEMORY_LIMIT);
        if (memory != null) {
            settings = settings.withMemoryLimit(Quantities.parseBytes(memory));
        }
        String tableMemory = given.get(Option.TABLE_MEMORY_LIMIT);
        if (tableMemory != null) {
            settings = settings.withTableMemoryLimit(Quantities.parseBytes(tableMemory));
        }
        String spillDirectory = given.get(Option.SPILL_DIRECTORY);
        if (spillDirectory != null) {
            settings = settings.withSpillDirectory(Path.of(spillDirectory));
        }
        String spillLimit = given.get(Option.SPILL_LIMIT);
        if (spillLimit != null) {
            settings = settings.withSpillLimit(Quantities.parseBytes(spillLimit));
        }
        String policy = given.getOrDefault(Option.POLICY, settings.policy().name());
        settings = settings.withPolicy(Stream.of(Policy.values())
                .filter(choice -> choice.name().equalsIgnoreCase(policy.strip()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "policy must be fast, balanced or compact, not \"" + policy + "\"")));
        return new ConnectionOptions(
                new Identity(location, given.getOrDefault(Option.NAME, ""), settings, csv),
                Quantities.parseDuration(given.getOrDefault(Option.TIMEOUT, "0")),
                flag(given, Option.READ_ONLY, false),
                flag(given, Option.KEEP_OPEN, false));
    }

    private static boolean flag(Map<Option, String> given, Option option, boolean otherwise) {
        String value = given.getOrDefault(option, String.valueOf(otherwise));
        return switch (value.strip().toLowerCase(Locale.ROOT)) {
            case "true", "on", "yes", "1" -> true;
            case "false", "off", "no", "0" -> false;
            default ->
                throw new IllegalArgumentException(option.key() + " must be true or false, not \"" + value + "\"");
        };
    }

    public static DriverPropertyInfo[] describe(@Nullable Properties properties) {
        Map<Option, String> given = known(properties);
        return Stream.of(Option.values())
                .map(option -> {
                    DriverPropertyInfo info = new DriverPropertyInfo(option.key(), given.get(option));
                    info.description = option.description;
                    return info;
                })
                .toArray(DriverPropertyInfo[]::new);
    }
}
