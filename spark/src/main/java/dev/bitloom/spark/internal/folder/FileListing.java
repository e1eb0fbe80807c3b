package dev.bitloom.spark.internal.folder;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.tablefile.PartitionNames;
import dev.bitloom.internal.thread.WorkerPool;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FileSourceOptions;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.execution.datasources.DataSource$;
import org.apache.spark.sql.execution.datasources.InMemoryFileIndex;
import org.apache.spark.sql.execution.datasources.NoopCache$;
import org.apache.spark.sql.execution.datasources.PartitionDirectory;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/** The files under some paths, found as Spark finds Parquet files, with the values of their {@code key=value} folders. */
public record FileListing(StructType keys, List<Entry> entries) {
    private static final int THREADS = 16;
    // Spark never writes such an escape itself.
    private static final Pattern ESCAPED_BEYOND_ASCII = Pattern.compile("%[89A-Fa-f]\\p{XDigit}");

    /** A file, and a value for each key. */
    public record Entry(ListedFile location, InternalRow values) {}

    /** Lists the paths that the options name. A schema, if given, decides the types of the keys. */
    public static FileListing of(
            SparkSession spark, CaseInsensitiveStringMap options, @Nullable StructType schema, boolean glob) {
        var roots = DataSource$.MODULE$.checkAndGlobPathIfNecessary(
                seq(paths(options)),
                configuration(spark, options),
                true,
                true,
                THREADS,
                glob,
                new FileSourceOptions(scalaMap(options)).ignoredPathSegmentRegexPattern());
        InMemoryFileIndex index = new InMemoryFileIndex(
                spark,
                roots,
                scalaMap(options),
                Option.apply(schema),
                NoopCache$.MODULE$,
                Option.empty(),
                Option.empty());
        List<Entry> entries = new ArrayList<>();
        for (PartitionDirectory folder : CollectionConverters.asJava(index.listFiles(seq(List.of()), seq(List.of())))) {
            for (var file : CollectionConverters.asJava(folder.files())) {
                Path path = file.getPath();
                entries.add(new Entry(
                        new ListedFile(path.toUri(), file.getLen(), file.getModificationTime()),
                        keyValues(path, index.partitionSchema(), folder.values())));
            }
        }
        entries.sort(Comparator.comparing(entry -> entry.location().uri()));
        return new FileListing(index.partitionSchema(), entries);
    }

    /** Corrects the text keys that Spark misreads: escaped UTF-8, and the empty text that {@code COPY} puts with null. */
    private static InternalRow keyValues(Path file, StructType keys, InternalRow found) {
        @Nullable Object[] values = new Object[keys.size()];
        Path folder = file.getParent();
        for (int i = values.length - 1; i >= 0; i--, folder = folder.getParent()) {
            values[i] = found.get(i, keys.apply(i).dataType());
            String name = folder.getName();
            String text = name.substring(name.indexOf('=') + 1);
            if (!(keys.apply(i).dataType() instanceof StringType)) {
                continue;
            }
            if (values[i] == null && PartitionNames.hasEmptyMark(file.getName(), values.length - i)) {
                values[i] = UTF8String.EMPTY_UTF8;
            } else if (name.contains("=") && ESCAPED_BEYOND_ASCII.matcher(text).find()) {
                values[i] = UTF8String.fromString(PartitionNames.unescape(text));
            }
        }
        return new GenericInternalRow(values);
    }

    /** The session's Hadoop configuration, with the options on top. */
    public static Configuration configuration(SparkSession spark, CaseInsensitiveStringMap options) {
        return spark.sessionState().newHadoopConfWithOptions(scalaMap(options));
    }

    public static List<String> paths(CaseInsensitiveStringMap options) {
        List<String> paths = new ArrayList<>();
        try {
            paths.addAll(List.of(new ObjectMapper().readValue(options.getOrDefault("paths", "[]"), String[].class)));
        } catch (IOException e) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID, "The option paths must be a JSON array of strings.", e);
        }
        if (options.containsKey("path")) {
            paths.add(options.get("path"));
        }
        if (paths.isEmpty() || paths.contains("")) {
            throw new BitloomException(
                    BitloomException.Kind.INVALID, "Bitloom needs a path. Give one to load or save.");
        }
        return paths;
    }

    /** Reads every footer, several at a time, since each is a round trip on a remote file system. */
    public List<FileSummary> summaries(Configuration configuration) {
        FileSummary[] summaries = new FileSummary[entries.size()];
        WorkerPool.forEach(
                THREADS,
                summaries.length,
                i -> summaries[i] = FileSummary.read(entries.get(i).location(), configuration));
        return List.of(summaries);
    }

    private static <T> scala.collection.immutable.Seq<T> seq(List<T> list) {
        return CollectionConverters.asScala(list).toList();
    }

    private static scala.collection.immutable.Map<String, String> scalaMap(CaseInsensitiveStringMap options) {
        return scala.collection.immutable.Map.from(CollectionConverters.asScala(options.asCaseSensitiveMap()));
    }
}
