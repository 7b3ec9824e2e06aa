import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { lockProject, packageProject } from '../packages/tasks';
import { run, waitUntil } from '../testing/commands';
import { startFlinkCluster, type FlinkCluster } from '../testing/flink-cluster';
import { REPOSITORY_ROOT, temporaryFolder } from '../testing/folders';
import { realRepositories, testProject } from '../testing/projects';

let cluster: FlinkCluster;

beforeAll(async () => {
  cluster = await startFlinkCluster('2.2.0');
});
afterAll(() => cluster?.stop());

const MANIFEST = `
flink: 2.2.0
main: app.Job
dependencies:
  provided:
    - org.apache.flink:flink-table-api-java-bridge
    - org.apache.flink:flink-connector-base
  compile:
    - org.apache.flink:flink-connector-kafka:5.0.0-2.2
    - org.apache.flink:flink-avro
    - org.bouncycastle:bcprov-jdk18on:1.81
config:
  pipeline.name: digests = a; b
args: [--salt, two words]
`;

// Kafka's and Avro's factories are in service files of one name, and Bouncy Castle's jar is signed.
const JOB = `package app;
import java.util.HexFormat;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.bouncycastle.jcajce.provider.digest.SHA3;

public class Job {
  public static void main(String[] args) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    StreamTableEnvironment tables = StreamTableEnvironment.create(env);
    tables.executeSql("CREATE TABLE topic (word STRING) WITH ('connector' = 'kafka', 'topic' = 't',"
        + " 'properties.bootstrap.servers' = '127.0.0.1:1', 'format' = 'avro')");
    System.out.println(tables.explainSql("INSERT INTO topic VALUES ('x')"));

    String salt = args[1];
    var schema = KafkaRecordSerializationSchema.<String>builder().setTopic("t").setValueSerializationSchema(new SimpleStringSchema()).build();
    var digests = env.fromData("a", "b")
        .map(word -> schema.serialize(word + salt, null, null).value())
        .map(bytes -> HexFormat.of().formatHex(new SHA3.Digest256().digest(bytes)));
    tables.executeSql("CREATE TABLE files (digest STRING) WITH ('connector' = 'filesystem', 'path' = '" + args[2] + "', 'format' = 'avro', 'avro.codec' = 'null')");
    tables.fromDataStream(digests).executeInsert("files").await();
  }
}`;

it('runs a job with a connector, a format and a signed library from a moved output folder', async () => {
  const project = testProject({ 'jobpack.yaml': MANIFEST, 'src/main/java/app/Job.java': JOB }, realRepositories());
  await project.run(lockProject);
  expect(await project.run(packageProject)).toMatch(
    /^job\/dist\/job.jar {2}[\d.]+ MB, 1 file of its own and \d+ dependencies\n {2}largest: kafka-clients .*$/,
  );
  const entries = run('unzip', ['-Z1', path.join(project.folder, 'dist/job.jar')]);
  expect(entries).not.toMatch(/^(org\/slf4j|javax\/annotation|org\/apache\/flink\/runtime)\/|\.(SF|RSA|DSA)$/m);

  const results = temporaryFolder();
  const { code, output } = await cluster.launch(path.join(project.folder, 'dist'), results);
  expect({ code, output }).toMatchObject({
    code: 0,
    output: expect.stringContaining('Sink(table=[default_catalog.default_database.topic]'),
  });
  const written = fs
    .readdirSync(results)
    .map((name) => fs.readFileSync(path.join(results, name), 'latin1'))
    .join();
  expect(written).toMatch(/^Obj/);
  for (const word of ['a', 'b'])
    expect(written).toContain(createHash('sha3-256').update(`${word}two words`).digest('hex'));
  const { jobs } = await (await fetch(`${cluster.url}/jobs/overview`)).json();
  expect(jobs).toMatchObject([{ name: 'digests = a; b', state: 'FINISHED' }]);
});

it("runs the repository's own example, packaged by its own plugin", async () => {
  run('npx', ['nx', 'run', 'orders:package'], {
    cwd: REPOSITORY_ROOT,
    env: { ...process.env, NX_DAEMON: 'false', CI: 'true' },
  });
  expect((await cluster.launch(path.join(REPOSITORY_ROOT, 'examples/orders/dist'))).code).toBe(0);
  await waitUntil(cluster.workerOutput, () => cluster.workerOutput().includes('minute 1: west spent 3810 cents'), 10);
});
