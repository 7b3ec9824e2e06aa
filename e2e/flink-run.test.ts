import { isAlive, waitUntil } from '../testing/commands';
import { installedWorkspace, type Workspace } from '../testing/workspace';

const JOB = `package app;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.slf4j.LoggerFactory;

public class Job {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    String mode = args[0];
    LoggerFactory.getLogger(Job.class).info("parallelism {}", env.getParallelism());
    // Kryo reaches into java.util for this list, which needs Flink's JVM flags.
    env.fromSequence(1, 1).map(n -> (Object) java.util.Arrays.asList(n)).rebalance().map(list -> {
      if (mode.equals("fail")) throw new IllegalStateException("bad record " + list);
      if (mode.equals("wait")) {
        System.out.println("waiting in " + ProcessHandle.current().pid());
        Thread.sleep(600_000);
      }
      Thread.sleep(1500);
      return "result " + list;
    }).print();
    env.executeAsync();
  }
}`;

let workspace: Workspace;

beforeAll(async () => {
  workspace = await installedWorkspace();
  for (const [name, flink] of [
    ['new', '2.2.0'],
    ['old', '1.20.3'],
  ]) {
    workspace.write({
      [`${name}/jobpack.yaml`]: `flink: ${flink}\nmain: app.Job\ndependencies: {provided: org.apache.flink:flink-streaming-java}\nconfig: {parallelism: {default: 3}}`,
      [`${name}/src/main/java/app/Job.java`]: JOB,
    });
    await workspace.nx('run', `${name}:lock`);
  }
});

it.each(['new', 'old'])(
  'runs the %s Flink with its config and its logging, to the end of a job that main only starts',
  async (name) => {
    const output = await workspace.nx('run', `${name}:run`, 'finish');
    expect(output).toMatch(/^\d\d:\d\d:\d\d INFO {2}Job: parallelism 3$/m);
    expect(output).toContain('result [1]');
    expect(output).not.toMatch(/WARN|SLF4J|org\.apache\.flink/);
  },
);

it("shows a failure's root cause, and fails the target", async () => {
  const { code, output } = await workspace.tryNx(['run', 'new:run', 'fail']);
  expect(code).toBe(1);
  expect(output).toMatch(/^java.lang.IllegalStateException: bad record \[1\]\n\s+at app.Job/m);
  expect(output).toContain('error[job-failed]');
});

it('stops at Ctrl-C, and leaves no JVM', async () => {
  const nx = workspace.startNx(['run', 'new:run', 'wait']);
  await waitUntil(nx.output, () => /waiting in \d+\s/.test(nx.output()));
  const jvm = Number(/waiting in (\d+)/.exec(nx.output())![1]);
  expect(isAlive(jvm)).toBe(true);
  nx.signal('SIGINT');
  await nx.ended;
  await waitUntil(
    () => 'the JVM to end',
    () => !isAlive(jvm),
    20,
  );
  expect(nx.output()).not.toContain('error[');
});
