import * as fs from 'node:fs';
import * as path from 'node:path';
import { listFiles } from '../packages/system';
import { packageProject } from '../packages/tasks';
import { run } from '../testing/commands';
import { startFlinkCluster, type FlinkCluster } from '../testing/flink-cluster';
import { temporaryFolder } from '../testing/folders';
import { compile, jarFile } from '../testing/java';
import { realRepositories, testProject } from '../testing/projects';
import { flinkDistribution } from '../testing/tools';

// The job's own package: two modules, a data file, and a native extension that PyFlink does not bring.
const PACKAGE = {
  'shop/__init__.py': '',
  'shop/prices/__init__.py': '',
  'shop/prices/table.json': '{"tea": 3, "jam": 5}',
  'shop/prices/lookup.py': `from importlib.resources import files
def price(item):
    import ujson
    assert ujson.__file__.endswith(".so")
    return ujson.loads(files("shop.prices").joinpath("table.json").read_text())[item]
`,
  'shop/udfs.py': `import os, sys
from pyflink.table.udf import udf
from shop.prices.lookup import price
cost = udf(lambda item: price(item), result_type="INT")
`,
};
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const sink = (folder, columns) =>
  `CREATE TABLE sink (${columns}) WITH ('connector' = 'filesystem', 'path' = '${folder}', 'format' = 'csv')`;
const rowsIn = (folder) =>
  listFiles(folder)
    .flatMap((name) => fs.readFileSync(path.join(folder, name), 'utf8').trim().split('\n'))
    .sort();

async function runOn(cluster, files, prepare = (folder) => folder) {
  const project = testProject(files, { ...realRepositories(), PIP_FIND_LINKS: '' });
  prepare(project.folder);
  expect(await project.run(packageProject)).not.toMatch(/(error|warning)\[/);
  return { project, ...(await cluster.launch(path.join(project.folder, 'dist'))) };
}

function dataStreamJob(flink, results) {
  return {
    'jobpack.yaml': `flink: ${flink}\nmain: shop.job\npython: {dependencies: ujson}\nargs: [-p, '${results}']`,
    ...under('src', PACKAGE),
    'src/shop/job.py': `import sys
from pyflink.datastream import StreamExecutionEnvironment
from shop.prices.lookup import price
target = sys.argv[sys.argv.index("-p") + 1]
def record(item):
    with open(f"{target}/{item}", "w") as file:
        file.write(f"{item},{price(item)}")
print("main sees", price("tea"))
env = StreamExecutionEnvironment.get_execution_environment()
env.from_collection(["tea", "jam"]).map(record)
env.execute()
`,
  };
}

describe.each(['2.2.0', '1.20.3'])('on a stock Flink %s cluster', (flink) => {
  let cluster: FlinkCluster;
  beforeAll(async () => {
    cluster = await startFlinkCluster(flink);
  });
  afterAll(() => cluster?.stop());

  it('runs a DataStream job from one zip, with native code and its own data in main and on a worker', async () => {
    const results = temporaryFolder();
    expect(await runOn(cluster, dataStreamJob(flink, results))).toMatchObject({
      code: 0,
      output: expect.stringContaining('main sees 3'),
    });
    expect(rowsIn(results)).toEqual(['jam,5', 'tea,3']);
  });

  it('runs a SQL job with settings, a statement set and a Python function', async () => {
    const [first, second] = [temporaryFolder(), temporaryFolder()];
    const { code, output } = await runOn(cluster, {
      'jobpack.yaml': `flink: ${flink}\nmain: sql/job.sql\npython: {dependencies: ujson}`,
      ...under('src/main/python', PACKAGE),
      'sql/job.sql': `-- it's a job; really
CREATE TEMPORARY FUNCTION cost AS 'shop.udfs.cost' LANGUAGE PYTHON;
SET 'pipeline.name' = 'sql; job';
${sink(first, 'item STRING, cost INT')};
${sink(second, 'note STRING').replace('sink', 'notes')};
BEGIN STATEMENT SET;
INSERT INTO sink SELECT item, cost(item) FROM (VALUES ('tea'), ('jam')) AS t(item); /* ; */
INSERT INTO notes VALUES ('a;é');
END;`,
    });
    expect({ code, output }).toMatchObject({ code: 0 });
    expect([rowsIn(first), rowsIn(second)]).toEqual([['jam,5', 'tea,3'], ['a;é']]);
    expect(await (await fetch(`${cluster.url}/jobs/overview`)).text()).toContain('sql; job');
  });

  if (flink !== '2.2.0') return;

  it("names the line of a SQL job's failing statement", async () => {
    const { code, output } = await runOn(cluster, {
      'jobpack.yaml': 'flink: 2.2.0\nmain: job.sql',
      'job.sql': 'SHOW TABLES;\n\n-- next\nSELECT *\nFROM nowhere;',
    });
    expect(code).toBe(1);
    expect(output).toMatch(/job.sql:4: .*'nowhere' not found/);
  });

  it('runs a Table job from wheels, with a connector jar, a class path, archives and a shipped interpreter', async () => {
    const results = temporaryFolder();
    const { home, pythonBin } = await flinkDistribution(flink);
    const shout =
      'public class Shout extends org.apache.flink.table.functions.ScalarFunction { public String eval(String s) { return s.toUpperCase(); } }';
    const reachable = jarFile(compile([shout], { classpath: [path.join(home, 'lib', '*')] }));
    const labels = temporaryFolder({ 'label.txt': 'packed' });
    run('tar', ['-czf', 'labels.tar.gz', 'label.txt'], { cwd: labels });

    const files = {
      'jobpack.yaml': `flink: 2.2.0
main: shop.table_job
dependencies: {compile: org.apache.flink:flink-sql-connector-kafka:5.0.0-2.2}
classpaths: file://${reachable}
python:
  ship: wheels
  dependencies: [ujson, bottleneck]
  archives: [model, {path: runtime, as: py}, {path: labels.tar.gz, as: labels}]
  executable: py/bin/python
  clientExecutable: py/bin/python`,
      ...under('src', PACKAGE),
      'model/v1/weights.txt': '42',
      'labels.tar.gz': fs.readFileSync(path.join(labels, 'labels.tar.gz')),
      // Stands in for a whole interpreter: it has to be unpacked, executable and reached through a link.
      'runtime/libexec/start': `#!/bin/sh\nSHIPPED=yes exec ${pythonBin}/python "$@"\n`,
      'src/shop/table_job.py': `import os
from pyflink.table import EnvironmentSettings, TableEnvironment
from pyflink.table.udf import udf
from shop.udfs import cost

@udf(result_type="STRING")
def facts(item):
    import bottleneck, numpy
    engines = "python-requirements" not in numpy.__file__
    return f"{open('model/current/weights.txt').read()}-{open('labels/label.txt').read()}-{os.environ['SHIPPED']}-{engines}"

print("client shipped", os.environ["SHIPPED"])
tables = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
tables.create_temporary_function("cost", cost)
tables.create_temporary_function("facts", facts)
tables.create_java_temporary_function("shout", "Shout")
tables.execute_sql("CREATE TABLE topic (a STRING) WITH ('connector' = 'kafka', 'topic' = 't', 'properties.bootstrap.servers' = '127.0.0.1:1', 'format' = 'json')")
tables.explain_sql("INSERT INTO topic VALUES ('x')")
tables.execute_sql("${sink(results, 'item STRING, cost INT, facts STRING')}")
tables.execute_sql("INSERT INTO sink SELECT shout(item), cost(item), facts(item) FROM (VALUES ('tea'), ('jam')) AS t(item)").wait()
`,
    };
    const outcome = await runOn(cluster, files, (folder) => {
      fs.chmodSync(path.join(folder, 'runtime/libexec/start'), 0o755);
      fs.mkdirSync(path.join(folder, 'runtime/bin'));
      fs.symlinkSync('../libexec/start', path.join(folder, 'runtime/bin/python'));
      fs.symlinkSync('v1', path.join(folder, 'model/current'));
    });
    expect(outcome).toMatchObject({ code: 0, output: expect.stringContaining('client shipped yes') });
    expect(rowsIn(results)).toEqual(['JAM,5,42-packed-yes-True', 'TEA,3,42-packed-yes-True']);
  });

  it('runs a Java job that calls a Python function, though lib/ has no flink-python', async () => {
    const results = temporaryFolder();
    const { project, code, output } = await runOn(cluster, {
      'jobpack.yaml':
        'flink: 2.2.0\nmain: Job\ndependencies: {provided: org.apache.flink:flink-table-api-java}\npython: {dependencies: ujson}',
      ...under('src/main/python', PACKAGE),
      'src/main/java/Job.java': `import org.apache.flink.table.api.*;
public class Job {
  public static void main(String[] args) throws Exception {
    TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    tables.executeSql("CREATE TEMPORARY FUNCTION cost AS 'shop.udfs.cost' LANGUAGE PYTHON");
    tables.executeSql("${sink(results, 'cost INT')}");
    tables.executeSql("INSERT INTO sink SELECT cost(item) FROM (VALUES ('tea'), ('jam')) AS t(item)").await();
  }
}`,
    });
    expect({ code, output }).toMatchObject({ code: 0 });
    expect(rowsIn(results)).toEqual(['3', '5']);
    expect(project.read('jobpack.lock')).toContain('tools:\n  - id: org.apache.flink:flink-python:2.2.0');
  });
});
