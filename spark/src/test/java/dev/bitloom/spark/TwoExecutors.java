package dev.bitloom.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.CoarseGrainedExecutorBackend;
import org.apache.spark.scheduler.ExternalClusterManager;
import org.apache.spark.scheduler.SchedulerBackend;
import org.apache.spark.scheduler.TaskScheduler;
import org.apache.spark.scheduler.TaskSchedulerImpl;
import org.apache.spark.scheduler.cluster.CoarseGrainedSchedulerBackend;
import org.apache.spark.util.Utils;

/**
 * The master {@code local-two-executors}: two of Spark's executor JVMs on loopback, with a core each. They have only
 * Spark on their class path and fetch the jars from the driver. Spark's own {@code local-cluster} does the same, but
 * serves web pages that cannot be turned off.
 */
public final class TwoExecutors implements ExternalClusterManager {
    @Override
    public boolean canCreate(String master) {
        return master.equals("local-two-executors");
    }

    @Override
    public TaskScheduler createTaskScheduler(SparkContext context, String master) {
        return new TaskSchedulerImpl(context);
    }

    @Override
    public SchedulerBackend createSchedulerBackend(SparkContext context, String master, TaskScheduler scheduler) {
        return new CoarseGrainedSchedulerBackend(
                (TaskSchedulerImpl) scheduler, context.env().rpcEnv()) {
            @Override
            public void start() {
                super.start();
                String driver =
                        "spark://" + ENDPOINT_NAME() + "@" + rpcEnv().address().hostPort();
                launch(driver, applicationId(), "1");
                launch(driver, applicationId(), "2");
            }

            @Override
            public boolean sufficientResourcesRegistered() {
                return totalRegisteredExecutors().get() == 2;
            }
        };
    }

    @Override
    public void initialize(TaskScheduler scheduler, SchedulerBackend backend) {
        ((TaskSchedulerImpl) scheduler).initialize(backend);
    }

    // An executor ends when its driver does.
    private static void launch(String driver, String application, String id) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(
                List.of("-cp", System.getProperty("java.class.path"), CoarseGrainedExecutorBackend.class.getName()));
        command.addAll(List.of("--driver-url", driver, "--app-id", application, "--executor-id", id));
        command.addAll(List.of("--hostname", "127.0.0.1", "--bind-address", "127.0.0.1", "--cores", "1"));
        try {
            new ProcessBuilder(command)
                    .directory(Utils.createTempDir())
                    .inheritIO()
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
