package dev.bitloom.spark;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Times TPC-H Q6 and Q1 on the same rows as Parquet and as {@code .loom}. The script {@code spark/benchmark} runs it. */
public final class TpchBenchmark {
    static final String Q6 = """
            SELECT sum(l_extendedprice * l_discount) FROM lineitem
            WHERE l_shipdate >= DATE '1994-01-01' AND l_shipdate < DATE '1995-01-01'
                AND l_discount BETWEEN 0.05 AND 0.07 AND l_quantity < 24""";
    static final String Q1 = """
            SELECT l_returnflag, l_linestatus, sum(l_quantity), sum(l_extendedprice),
                sum(l_extendedprice * (1 - l_discount)), sum(l_extendedprice * (1 - l_discount) * (1 + l_tax)),
                avg(l_quantity), avg(l_extendedprice), avg(l_discount), count(*) FROM lineitem
            WHERE l_shipdate <= DATE '1998-09-02'
            GROUP BY l_returnflag, l_linestatus ORDER BY l_returnflag, l_linestatus""";

    private TpchBenchmark() {}

    /** Takes lineitem as Parquet, and a folder for the {@code .loom} files, which are written if it does not exist. */
    public static void main(String[] args) throws IOException {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
            Dataset<Row> parquet = spark.read().parquet(args[0]);
            parquet.write().format("bitloom").mode("ignore").save(args[1]);
            parquet.createOrReplaceTempView("on_parquet");
            spark.read().format("bitloom").load(args[1]).createOrReplaceTempView("on_loom");
            compare(spark, "Q6", Q6, 8, 9);
            compare(spark, "Q1", Q1, 1, 3);
            List<String> workers = spark.table("on_loom")
                    .select("l_linenumber")
                    .javaRDD()
                    .mapPartitions(_ -> List.of(org.apache.spark.SparkEnv.get().executorId() + " (pid "
                                    + ProcessHandle.current().pid() + ")")
                            .iterator())
                    .collect();
            System.out.println("Driver: pid " + ProcessHandle.current().pid() + ". Executors that scan: "
                    + new TreeSet<>(workers));
        }
    }

    // The formats take turns, so that both meet the same state of the machine. A time includes planning.
    private static void compare(SparkSession spark, String name, String sql, int warmUps, int runs) {
        double[][] millis = new double[2][runs];
        for (int run = -warmUps; run < runs; run++) {
            List<List<Row>> answers = new ArrayList<>();
            for (String view : List.of("on_parquet", "on_loom")) {
                long start = System.nanoTime();
                List<Row> answer = spark.sql(sql.replace("lineitem", view)).collectAsList();
                millis[answers.size()][Math.max(0, run)] = (System.nanoTime() - start) / 1e6;
                answers.add(answer);
            }
            if (!answers.getFirst().equals(answers.getLast())) {
                throw new IllegalStateException(name + " has different answers: " + answers);
            }
        }
        Arrays.stream(millis).forEach(Arrays::sort);
        double parquet = millis[0][runs / 2];
        double loom = millis[1][runs / 2];
        System.out.printf(
                Locale.ROOT,
                "%s: Parquet %.0f ms, .loom %.0f ms, %.1f times faster, same answer (medians of %d)%n",
                name,
                parquet,
                loom,
                parquet / loom,
                runs);
    }
}
