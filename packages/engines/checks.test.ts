import { formatDiagnostic } from '../diagnostics';
import { parseCoordinate, parseManifest } from '../manifest';
import { checkScalaVersions, engineFor, lockedGraph } from '.';

/** Entries are `id scope [via]`, where `F:` is Flink's group. */
function findings(flink, ...entries) {
  const artifacts = entries.map((entry) => {
    const [id, scope, via] = entry.replaceAll('F:', 'org.apache.flink:flink-').split(' ');
    return { id: parseCoordinate(id)!, scope, via };
  });
  const direct = artifacts.filter(({ via }) => !via).map(({ id }) => `\n    - ${id.group}:${id.artifact}`);
  const manifest = parseManifest(`flink: ${flink}\ndependencies:\n  compile:${direct.join('')}`, 'jobpack.yaml', '/');
  const graph = lockedGraph(artifacts, manifest.dependencies);
  return [...checkScalaVersions(graph), ...engineFor(manifest).check(graph)];
}

const verdicts = (...args) => findings(...args).map(({ level, code }) => `${level} ${code}`);

it('is quiet about an ordinary job', () => {
  const quiet = verdicts(
    '2.2.1',
    'F:streaming-java:2.2.1 provided',
    'F:shaded-guava:33.4.0-jre-20.0 provided F:streaming-java',
    'F:connector-kafka:5.0.0-2.2 compile',
    'F:annotations:2.2.0 compile F:connector-kafka',
    'F:connector-base:2.2.1 compile',
    'F:connector-mysql-cdc:3.2.0 compile',
    'F:cdc-common:3.2.0 compile',
    'F:ml-lib:2.1.0 compile',
    'F:test-utils:1.20.1 test',
    'org.apache.hadoop:hadoop-client:3.5.0 provided',
    'org.apache.hadoop.thirdparty:hadoop-shaded-protobuf_3_25:1.5.0 compile',
    'org.apache.parquet:parquet-hadoop:1.17.1 compile',
    'g:cats_3:1 compile',
    'org.scala-lang:scala-library:2.13.14 compile g:cats_3',
  );
  expect(quiet).toEqual([]);
});

it.each([
  ['2.2.0', ['F:streaming-java:2.2.0 compile'], ['warn flink-core-bundled']],
  ['2.2.0', ['org.apache.hadoop:hadoop-common:3.5.0 runtime'], ['warn hadoop-bundled']],
  ['1.20.1', ['org.apache.hadoop:hadoop-common:3.5.0 compile', 'F:hadoop-compatibility_2.12:1.20.1 compile'], []],
  ['2.2.0', ['F:avro:2.2.1 compile'], ['warn flink-version-mismatch']],
  ['2.2.0', ['F:clients:1.20.1 provided'], ['error flink-version-mismatch']],
  ['2.2.0', ['F:connector-kafka:1.17.2 compile'], ['error flink-version-mismatch']],
  ['2.2.0', ['F:connector-kafka:4.0.1-2.0 compile'], ['warn connector-mismatch']],
  [
    '2.2.0',
    ['F:sql-connector-kafka:3.4.0-1.20 compile', 'F:connector-kafka:3.4.0-1.20 compile F:sql-connector-kafka'],
    ['error connector-mismatch'],
  ],
  ['2.2.0', ['g:circe_2.13:1 compile', 'F:table-api-scala_2.12:2.2.0 provided'], ['error scala-mismatch']],
  ['2.2.0', ['g:circe_3:1 compile', 'org.scala-lang:scala-library:2.12.20 provided'], ['error scala-mismatch']],
])('judges Flink %s with %j', (flink, entries, expected) => {
  expect(verdicts(flink, ...entries)).toEqual(expected);
});

it('traces bundled core back to the manifest, once for all that it brings', () => {
  const [finding] = findings(
    '2.2.0',
    'g:lib:1 compile',
    'F:streaming-java:2.2.0 compile g:lib',
    'F:core:2.2.0 compile F:streaming-java',
  );
  expect(formatDiagnostic('warning', finding)).toMatchInlineSnapshot(`
   "warning[flink-core-bundled]: Flink's core goes into the jar, though the cluster has it and will load its own
     jobpack.yaml:4:7  g:lib:1
       needs org.apache.flink:flink-streaming-java:2.2.0
     hint: list org.apache.flink:flink-streaming-java under \`provided\`"
  `);
});
