package jobpack;

import java.io.InputStreamReader;
import java.io.Reader;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/**
 * Runs the statements that jobpack split a SQL script into. It calls Flink by reflection, so that it compiles with
 * no jars and is the same for every Flink version.
 */
public final class SqlRunner {
  private static final String CONFIGURATION = "org.apache.flink.configuration.Configuration";
  private static final String ENVIRONMENT = "org.apache.flink.table.api.TableEnvironment";
  private static final String TABLE_CONFIG = "org.apache.flink.table.api.TableConfig";
  private static final String RESULT = "org.apache.flink.table.api.TableResult";
  private static final String RUNTIME_MODE = "execution.runtime-mode";

  private final Properties script = new Properties();
  /** The results of jobs that are still running, by statement. */
  private final Map<Integer, Object> running = new LinkedHashMap<>();
  private Object environment;
  private Object settings;
  private Map<?, ?> launchSettings;

  private interface Step {
    void run() throws Throwable;
  }

  public static void main(String[] arguments) throws Throwable {
    new SqlRunner().run();
  }

  private void run() throws Throwable {
    try (Reader reader =
        new InputStreamReader(SqlRunner.class.getResourceAsStream("statements.properties"), StandardCharsets.UTF_8)) {
      script.load(reader);
    }
    int count = Integer.parseInt(script.getProperty("count"));
    at(0, () -> createEnvironment(count));
    for (int index = 0; index < count; index++) {
      int statement = index;
      at(statement, () -> execute(statement));
    }
    // As for any other job, `flink run` stays until the end unless it was told to detach.
    if ("true".equals(setting("execution.attached"))) {
      for (Map.Entry<Integer, Object> job : running.entrySet()) {
        at(job.getKey(), () -> call(RESULT, job.getValue(), "await"));
      }
    }
  }

  /** Some options are read only now, so the SETs that open the script, and the runtime mode, apply from the start. */
  private void createEnvironment(int count) throws Throwable {
    Map<String, String> initial = new HashMap<>();
    boolean opening = true;
    for (int index = 0; index < count; index++) {
      opening &= field(index, "kind").equals("set");
      if (opening) {
        initial.put(field(index, "key"), field(index, "value"));
      } else if (field(index, "kind").equals("set") && field(index, "key").equals(RUNTIME_MODE)) {
        initial.putIfAbsent(RUNTIME_MODE, field(index, "value"));
      }
    }
    environment = call(ENVIRONMENT, null, "create", call(CONFIGURATION, null, "fromMap", initial));
    Object tableConfig = call(ENVIRONMENT, environment, "getConfig");
    settings = call(TABLE_CONFIG, tableConfig, "getConfiguration");
    String streams = "org.apache.flink.streaming.api.environment.StreamExecutionEnvironment";
    Object launch = call(streams, call(streams, null, "getExecutionEnvironment"), "getConfiguration");
    launchSettings = (Map<?, ?>) call(CONFIGURATION, launch, "toMap");
  }

  private void execute(int index) throws Throwable {
    String kind = field(index, "kind");
    if (kind.equals("set")) {
      call(CONFIGURATION, settings, "setString", field(index, "key"), field(index, "value"));
    } else if (kind.equals("reset")) {
      reset(field(index, "key"));
    } else {
      // Padded, so that the line numbers in the parser's own messages are the script's.
      String padding = String.join("", Collections.nCopies(Integer.parseInt(field(index, "line")) - 1, "\n"));
      Object result = call(ENVIRONMENT, environment, "executeSql", padding + field(index, "text"));
      if (kind.equals("query")) {
        call(RESULT, result, "print");
      } else if (((Optional<?>) call(RESULT, result, "getJobClient")).isPresent()) {
        // A batch job ends, and the next statement may read what it wrote.
        boolean waits = "batch".equalsIgnoreCase(setting(RUNTIME_MODE)) && "true".equals(setting("execution.attached"));
        if (waits) {
          call(RESULT, result, "await");
        } else {
          running.put(index, result);
        }
      }
    }
  }

  /** With no key, resets all. The runtime mode cannot change once the environment exists. */
  private void reset(String key) throws Throwable {
    for (Object name : ((Map<?, ?>) call(CONFIGURATION, settings, "toMap")).keySet()) {
      if ((key.isEmpty() || key.equals(name)) && !name.equals(RUNTIME_MODE)) {
        call(CONFIGURATION, settings, "removeKey", name);
      }
    }
  }

  private String setting(String key) throws Throwable {
    Object value = ((Map<?, ?>) call(CONFIGURATION, settings, "toMap")).get(key);
    return String.valueOf(value == null ? launchSettings.get(key) : value);
  }

  private String field(int index, String name) {
    return script.getProperty(index + "." + name);
  }

  private void at(int index, Step step) {
    try {
      step.run();
    } catch (Throwable failure) {
      Throwable root = failure;
      for (int depth = 0; root.getCause() != null && depth < 50; depth++) {
        root = root.getCause();
      }
      String reason = root.getMessage() == null ? root.toString() : root.getMessage();
      throw new StatementException(script.getProperty("file") + ":" + field(index, "line") + ": " + reason, failure);
    }
  }

  private static Object call(String type, Object target, String name, Object... arguments) throws Throwable {
    for (java.lang.reflect.Method method : Class.forName(type).getMethods()) {
      if (method.getName().equals(name) && accepts(method.getParameterTypes(), arguments)) {
        try {
          return method.invoke(target, arguments);
        } catch (InvocationTargetException wrapper) {
          throw wrapper.getCause();
        }
      }
    }
    throw new NoSuchMethodException(type + "." + name);
  }

  private static boolean accepts(Class<?>[] parameters, Object[] arguments) {
    boolean fits = parameters.length == arguments.length;
    for (int index = 0; fits && index < parameters.length; index++) {
      fits = parameters[index].isInstance(arguments[index]);
    }
    return fits;
  }

  /** Its message starts with the script's name and the statement's line. */
  static final class StatementException extends RuntimeException {
    StatementException(String message, Throwable cause) {
      super(message, cause);
    }
  }
}
