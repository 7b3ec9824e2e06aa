package jobpack;

import java.io.File;
import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.client.ClientUtils;
import org.apache.flink.client.deployment.executors.LocalExecutorFactory;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.PipelineExecutor;
import org.apache.flink.core.execution.PipelineExecutorFactory;
import org.apache.flink.core.execution.PipelineExecutorServiceLoader;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;

/**
 * Runs a packaged job on a mini cluster the way `flink run` would on a real one: with its configuration, and in a
 * class loader of its own. Unlike Flink's client, it waits for jobs that main only started, since the cluster
 * ends with this process.
 *
 * <p>Arguments: a scratch folder, key=value options, --, the jar, the entry class, the job's arguments. Either of the
 * jar and the class may be empty.
 */
public final class LocalRunner implements PipelineExecutorServiceLoader, PipelineExecutorFactory {
  private static final String NAME = "jobpack";

  private final List<JobClient> jobs = new CopyOnWriteArrayList<>();

  public static void main(String[] arguments) {
    // A parent that is killed outright cannot stop its children.
    ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().thenRun(() -> System.exit(1)));
    // Python's workers are started through a shell, which passes no signal on.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroy)));
    int separator = Arrays.asList(arguments).indexOf("--");
    try {
      new LocalRunner()
          .run(
              configure(arguments[0], Arrays.copyOfRange(arguments, 1, separator)),
              arguments[separator + 1],
              arguments[separator + 2],
              Arrays.copyOfRange(arguments, separator + 3, arguments.length));
    } catch (Throwable failure) {
      printRootCause(failure);
      System.exit(1);
    }
    System.exit(0);
  }

  private static Configuration configure(String scratch, String[] options) {
    Configuration configuration = new Configuration();
    configuration.setString("io.tmp.dirs", scratch);
    configuration.setString("web.tmpdir", scratch);
    for (String key : List.of("rest.bind-address", "rest.address", "jobmanager.bind-host", "taskmanager.bind-host")) {
      configuration.setString(key, "localhost");
    }
    for (String option : options) {
      int equals = option.indexOf('=');
      configuration.setString(option.substring(0, equals), option.substring(equals + 1));
    }
    // Under the name `local`, PyFlink would run functions inside the client's Python, and not as a cluster does.
    configuration.setString("execution.target", NAME);
    configuration.setString("execution.attached", "true");
    return configuration;
  }

  private void run(Configuration configuration, String jar, String entryClass, String[] jobArguments)
      throws Exception {
    FileSystem.initialize(configuration, null);
    List<URL> classpaths = new ArrayList<>();
    for (String url : configuration.getOptional(PipelineOptions.CLASSPATHS).orElse(List.of())) {
      classpaths.add(new URL(url));
    }
    try (PackagedProgram program =
        PackagedProgram.newBuilder()
            .setJarFile(jar.isEmpty() ? null : new File(jar))
            .setEntryPointClassName(entryClass.isEmpty() ? null : entryClass)
            .setUserClassPaths(classpaths)
            .setArguments(jobArguments)
            .setConfiguration(configuration)
            .setSavepointRestoreSettings(SavepointRestoreSettings.fromConfiguration(configuration))
            .build()) {
      configuration.set(
          PipelineOptions.JARS,
          program.getJobJarAndDependencies().stream().map(URL::toString).collect(Collectors.toList()));
      ClientUtils.executeProgram(this, configuration, program, false, true);
      for (JobClient job : jobs) {
        awaitEnd(job);
      }
    }
  }

  private static void awaitEnd(JobClient job) throws Exception {
    try {
      job.getJobExecutionResult().get();
    } catch (java.util.concurrent.ExecutionException failure) {
      // A program may cancel its own job, as closing a collect() iterator does.
      if (causes(failure).noneMatch(cause -> cause.getClass().getSimpleName().equals("JobCancellationException"))) {
        throw failure;
      }
    }
  }

  /** Flink wraps a failure several times, and the wrappers' traces hold nothing of the user's code. */
  private static void printRootCause(Throwable failure) {
    List<Throwable> chain = causes(failure).collect(Collectors.toList());
    Collections.reverse(chain);
    System.err.println();
    for (Throwable cause : chain) {
      // A SQL script's place and reason say it all, and Python has printed its own traceback by now.
      boolean isPythonsExit = String.valueOf(cause.getMessage()).startsWith("Python process exits with code");
      if (isPythonsExit || cause.getClass().getName().equals("jobpack.SqlRunner$StatementException")) {
        System.err.println(cause.getMessage());
        return;
      }
    }
    chain.get(0).printStackTrace();
    for (Throwable wrapper : chain.subList(1, chain.size())) {
      boolean addsNothing = wrapper.getMessage() == null || wrapper.getMessage().contains(wrapper.getCause().toString());
      if (!addsNothing) {
        System.err.println("which caused: " + wrapper);
      }
    }
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, cause -> cause != null, Throwable::getCause).limit(50);
  }

  @Override
  public PipelineExecutor getExecutor(Configuration configuration) {
    PipelineExecutor local = new LocalExecutorFactory().getExecutor(configuration);
    return (pipeline, jobConfiguration, loader) ->
        local
            .execute(pipeline, jobConfiguration, loader)
            .thenApply(
                job -> {
                  jobs.add(job);
                  return job;
                });
  }

  @Override
  public PipelineExecutorFactory getExecutorFactory(Configuration configuration) {
    return this;
  }

  @Override
  public Stream<String> getExecutorNames() {
    return Stream.of(getName());
  }

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public boolean isCompatibleWith(Configuration configuration) {
    return true;
  }
}
