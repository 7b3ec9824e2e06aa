import { run } from '../testing/commands';
import { installedWorkspace, wasCached, type Workspace } from '../testing/workspace';

let workspace: Workspace;

beforeAll(async () => {
  workspace = await installedWorkspace();
});

const NOISE = /WARN|INFO|Exception|SECRET/;

it('generates a SQL job that runs with no edit, and names the line of a mistake', async () => {
  await workspace.nx('g', 'jobpack:job', 'jobs/revenue', '--language=sql');
  const output = await workspace.nx('run', 'revenue:run');
  expect(output).toContain('+I[north, 7550]');
  expect(output).not.toMatch(NOISE);

  workspace.write({
    'jobs/revenue/job.sql': workspace.read('jobs/revenue/job.sql').replace('SUM(cents)', 'SUM(pence)'),
  });
  const failed = await workspace.tryNx(['run', 'revenue:run']);
  expect(failed).toMatchObject({ code: 1, output: expect.stringMatching(/^job.sql:19: Column 'pence' not found/m) });
});

it('generates a Python job that runs with no edit, and prints nothing of the environment', async () => {
  await workspace.nx('g', 'jobpack:job', 'jobs/words', '--language=python');
  const { code, output } = await workspace.tryNx(['run', 'words:run'], { CI: 'true', TOKEN: 'SECRET' });
  expect({ code, output }).toMatchObject({ code: 0, output: expect.stringContaining('stream: 3') });
  expect(output).not.toMatch(NOISE);
});

it('rebuilds for a source, an archive and a requirements file, and not for bytecode or tests', async () => {
  const build = async (files) => {
    workspace.write(files);
    return wasCached(await workspace.nx('run', 'words:package'), 'words:package') ? 'hit' : 'built';
  };
  expect(
    await build({ 'jobs/words/src/words_job/__pycache__/main.pyc': 'x', 'jobs/words/src/test/python/test_a.py': '' }),
  ).toBe('hit');
  expect(await build({ 'jobs/words/src/words_job/data.txt': 'x' })).toBe('built');
  const manifest = `${workspace.read('jobs/words/jobpack.yaml')}  archives: ../../models/small\n  from: ../../base.txt\n`;
  expect(await build({ 'jobs/words/jobpack.yaml': manifest, 'models/small/weights': '1', 'base.txt': '' })).toBe(
    'built',
  );
  expect(await build({})).toBe('hit');
  expect(await build({ 'models/small/weights': '2' })).toBe('built');
  expect(run('unzip', ['-p', workspace.path('jobs/words/dist/archives/small.zip'), 'weights'])).toBe('2');
  expect(await build({ 'base.txt': 'tomli-w' })).toBe('built');
  expect(workspace.read('jobs/words/jobpack.lock')).toContain('name: tomli-w');
});

it.each([
  ['wheels', 'python: {dependencies: ujson, archives: model, ship: wheels}'],
  ['foreign', 'platform: linux/arm64\npython: {dependencies: ujson, archives: model}'],
])('gives main and the workers native packages for this machine: %s', async (name, settings) => {
  workspace.write({
    [`${name}/jobpack.yaml`]: `flink: 2.2.0\nmain: job\n${settings}`,
    [`${name}/model/factor`]: '21',
    [`${name}/src/job.py`]: `import sys, ujson
from pyflink.table import EnvironmentSettings, TableEnvironment
from pyflink.table.udf import udf
tables = TableEnvironment.create(EnvironmentSettings.in_streaming_mode())
tables.create_temporary_function("scale", udf(lambda n: n * ujson.load(open("model/factor")), result_type="INT"))
tables.execute_sql("CREATE TABLE sink (n INT) WITH ('connector' = 'print')")
tables.execute_sql(f"INSERT INTO sink SELECT scale(n) FROM (VALUES ({sys.argv[2]})) AS t(n)")
`,
  });
  expect(await workspace.nx('run', `${name}:run`, '--number', '2')).toContain('+I[42]');
});

it('runs a Java job that calls Python', async () => {
  workspace.write({
    'mixed/jobpack.yaml': 'flink: 2.2.0\nmain: Job\ndependencies: {provided: org.apache.flink:flink-table-api-java}',
    'mixed/src/main/python/udfs.py':
      'from pyflink.table.udf import udf\ntwice = udf(lambda n: n * 2, result_type="INT")',
    'mixed/src/main/java/Job.java': `import org.apache.flink.table.api.*;
public class Job {
  public static void main(String[] args) {
    TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    tables.executeSql("CREATE TEMPORARY FUNCTION twice AS 'udfs.twice' LANGUAGE PYTHON");
    tables.executeSql("SELECT twice(n) FROM (VALUES (617)) AS t(n)").print();
  }
}`,
  });
  expect(await workspace.nx('run', 'mixed:run')).toContain('1234');
});
