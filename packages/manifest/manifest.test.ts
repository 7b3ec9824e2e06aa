import Ajv from 'ajv';
import fc from 'fast-check';
import { parse } from 'yaml';
import { faultOf } from '../../testing/projects';
import { JobpackError } from '../diagnostics';
import { decodeText } from '../system';
import { formatCoordinate, manifestJsonSchema, parseCoordinate, parseManifest } from '.';

const read = (text) => parseManifest(text, 'job/jobpack.yaml', '/workspace');
const fault = (text) => faultOf(() => read(text));

const FULL = `# café
name: orders
flink: 2.2.0
main: com.acme.Orders
java: 21
platform: linux/arm64
dependencies:
  provided: org.apache.flink:flink-clients
  compile:
    - g:a:1.10:linux@zip
    - id: g:b:[1,2)
      exclude: ['x:*']
  test:
boms: [g:bom:1]
versions: [g:c:2]
repositories: [file:repo, { id: central, url: 'https://mirror.example/m2' }]
config:
  parallelism.default: 4
  state: { backend: { type: rocksdb } }
  pipeline.list: [a, b]
args: [--rate, 3.10, 007, true]
output: out\\job
checks: { hadoop-bundled: off }
`;

it('reads every key, with values as typed and scopes in the order written', () => {
  const manifest = read(FULL);
  expect(manifest).toMatchObject({
    name: 'orders',
    java: 21,
    platform: 'linux/arm64',
    args: ['--rate', '3.10', '007', 'true'],
    config: { 'parallelism.default': '4', 'state.backend.type': 'rocksdb', 'pipeline.list': ['a', 'b'] },
    repositories: [{ url: 'file:///workspace/job/repo' }, { id: 'central', url: 'https://mirror.example/m2' }],
    output: 'out/job',
    checks: { 'hadoop-bundled': 'off' },
  });
  expect(
    manifest.dependencies.map(
      ({ scope, coordinate, location }) =>
        `${location.line}:${location.column} ${scope} ${formatCoordinate(coordinate)}`,
    ),
  ).toEqual([
    '8:13 provided org.apache.flink:flink-clients',
    '10:7 compile g:a:1.10:linux@zip',
    '11:7 compile g:b:[1,2)',
  ]);
});

it.each([
  ['a byte-order mark', Buffer.from(`\ufeff${FULL}`)],
  ['CRLF and trailing spaces', Buffer.from(FULL.replaceAll('\n', '  \r\n'))],
  ['UTF-16', Buffer.from(`\ufeff${FULL}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${FULL}`, 'utf16le').swap16()],
  ['Windows-1252 in a comment', Buffer.from(FULL, 'latin1')],
])('reads a file saved with %s', (_, bytes) => {
  expect(JSON.stringify(read(decodeText(bytes)))).toBe(JSON.stringify(read(FULL)));
});

it('names the place of a misspelt key, and the nearest key', () => {
  expect(fault('flink: 2.2.0\ndependencies:\n  provded: [a:b]\nmian: A')).toMatchInlineSnapshot(`
   "error[manifest-unknown-key]: Unknown key \`provded\` in \`dependencies\`
     job/jobpack.yaml:3:3  provded: [a:b]
     hint: did you mean \`provided\`?
   error[manifest-unknown-key]: Unknown key \`mian\`
     job/jobpack.yaml:4:1  mian: A
     hint: did you mean \`main\`?"
  `);
});

it.each([
  ['flink: 2.2', '1:8', 'write all three numbers'],
  ['java: seventeen', '1:7', 'not a Java release'],
  ['main: src/Job.java', '1:7', 'not a class name, a Python module or a .sql file'],
  ['main: [A, B]', '1:7', '`main` must be a single value, not a list'],
  ['dependencies: [a:b:1]', '1:15', 'its keys are compile, provided'],
  ['dependencies:\n  compile:\n    - guava', '3:7', 'not a Maven coordinate'],
  ['dependencies:\n  compile:\n    - a:b: 1', '3:7', 'remove the space after the colon'],
  ['dependencies:\n  compile:\n    - a:b:jar:1', '3:7', 'has a type where its version belongs'],
  ['dependencies:\n  compile:\n    - { id: a:b, exclud: [c:d] }', '3:18', 'did you mean `exclude`?'],
  ['dependencies:\n  compile:\n    - { exclude: [c:d] }', '3:7', '`dependencies.compile.id` is missing'],
  ['dependencies:\n  compile: { id: a:b, exclude: c:d* }', '2:32', 'only for a whole group'],
  ['dependencies:\n  compile:\n    - id: a:b\n      exclude: [*:c]', '4:17', 'put it in quotes'],
  ['dependencies:\n  main: A', '2:3', 'top-level key'],
  ['dependencies:\n\tcompile: []', '2:1', 'indent with spaces'],
  ['main: A\nmain: B', '2:1', 'A key is repeated'],
  ['mian:', '1:1', 'did you mean `main`?'],
  ['boms: [a:b]', '1:8', 'needs a version'],
  ['repositories: [ftp://host/m2]', '1:16', 'https: or file:'],
  ['checks: { scala-mismatch: never }', '1:27', 'error, warn, off'],
  ['checks: { scala-mismach: off }', '1:11', 'did you mean `scala-mismatch`?'],
  ['output: /tmp/out', '1:9', 'not a relative path'],
  ['args: [caf\ufffd]', '1:8', 'save the file as UTF-8'],
  ['flink:\u00a02.2.0\nmain: A', '1:1', 'no-break spaces'],
  ['shade: { manifest: { Main-Class: A } }', '1:34', 'comes from `main`'],
  ['- a list', '1:1', 'must be a map'],
])('explains %j', (text, place, advice) => {
  expect(fault(text)).toContain(`job/jobpack.yaml:${place}  `);
  expect(fault(text)).toContain(advice);
});

it('refuses credentials in a URL without printing them', () => {
  expect(fault('repositories: [https://me:hunter2@host/m2]')).toContain('settings.xml');
  expect(fault('repositories: [https://me:hunter2@host/m2]')).not.toContain('hunter2');
  expect(fault('repositories: [https://host/m2?token=hunter2]')).not.toContain('hunter2');
});

it('ships a schema that accepts what we accept, as an editor reads it', () => {
  const validate = new Ajv({ strict: false }).compile(manifestJsonSchema());
  expect(validate(parse(FULL))).toBe(true);
  expect(validate(parse('dependancies: {}'))).toBe(false);
});

it('gives a result or a diagnostic for any edit of a manifest', () => {
  const noise = fc.constantFrom(':', '- ', '[', '{', '*a', '&a ', '"', '\n', ' ', '!!int ', '? ', '<<: ', '|', '');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(FULL.length), fc.nat(12), noise), { maxLength: 3 }), (edits) => {
      try {
        read(edits.reduce((text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut), FULL));
      } catch (error) {
        if (!(error instanceof JobpackError)) throw error;
        expect(error.diagnostics.length).toBeGreaterThan(0);
      }
    }),
    { numRuns: 1000 },
  );
});

it('reads back every coordinate that it writes', () => {
  const word = fc.stringMatching(/^[\w.-]{1,8}$/);
  const optional = fc.oneof(word, fc.constant(''));
  fc.assert(
    fc.property(
      fc.record({ group: word, artifact: word, version: optional, classifier: optional, extension: word }),
      (coordinate) => {
        expect(parseCoordinate(formatCoordinate(coordinate))).toEqual({ ...coordinate });
      },
    ),
  );
});
