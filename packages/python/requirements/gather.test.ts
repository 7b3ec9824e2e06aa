import fc from 'fast-check';
import { temporaryFolder, writeFiles } from '../../../testing/folders';
import { faultOf } from '../../../testing/projects';
import { parseManifest } from '../../manifest';
import { gatherRequirements } from '..';
import { formatRequirement, parseRequirement } from './requirement';

const HASH = 'a'.repeat(64);
const LIBRARY = { 'lib/pyproject.toml': '[project]\nname = "lib"\nversion = "1"' };

function gather(settings, files = {}, folder = temporaryFolder()) {
  writeFiles(folder, files);
  const result = gatherRequirements(
    parseManifest(`python: ${settings}`, 'jobpack.yaml', folder).python!,
    folder,
    folder,
  );
  const show = (list) =>
    list.map((entry) => formatRequirement(entry).replace(`file://${folder}`, '.') + (entry.hashes ? ' hashed' : ''));
  return { ...result, wanted: show(result.wanted), constraints: show(result.constraints) };
}

it('reads requirements.txt with its includes, editables, hashes and options', () => {
  const result = gather('{from: requirements.txt}', {
    ...LIBRARY,
    'requirements.txt': Buffer.from(
      `\ufeff# from pip freeze\r\n-r more\\base.txt\r\nFoo_Bar [a, b] == 1.0 ; python_version < "3.12" \\\r\n  --hash=sha256:${HASH}  # why\r\n-e ./lib\r\n--extra-index-url=https://me:hunter2@index.example/simple\r\ntool @ git+https://me:hunter2@git.example/tool@v1\r\n`,
      'utf16le',
    ),
    'more/base.txt': '-c limits.txt\nbase>=1,<2\n--require-hashes',
    'more/limits.txt': 'deep<3',
  });
  expect(result.wanted).toEqual([
    'base>=1,<2',
    'foo-bar[a,b]==1.0 ; python_version < "3.12" hashed',
    './lib',
    'tool @ git+https://me:hunter2@git.example/tool@v1',
  ]);
  expect(result.constraints).toEqual(['deep<3']);
  expect(result.options).toEqual(['--extra-index-url https://me:hunter2@index.example/simple']);
  expect(result.declared.join()).not.toMatch(/hunter2|example|\/tmp/);
});

it("declares a source folder by its metadata, and not by its code or its linter's settings", () => {
  const folder = temporaryFolder();
  const declared = (files) => gather('{dependencies: ./lib}', files, folder).declared;
  const first = declared(LIBRARY);
  expect(
    declared({
      'lib/lib.py': 'x = 1',
      'lib/pyproject.toml': `${LIBRARY['lib/pyproject.toml']}\n[tool.ruff]\nfix = true`,
    }),
  ).toEqual(first);
  expect(declared({ 'lib/pyproject.toml': `${LIBRARY['lib/pyproject.toml']}\ndependencies = ["six"]` })).not.toEqual(
    first,
  );
});

it('reads pylock.toml, with its default groups and no extras', () => {
  const entry = (name, more) => `[[packages]]\nname = "${name}"\nversion = "1"\n${more}\n`;
  const text = `default-groups = ["main"]\n${entry('a', `wheels = [{hashes = {sha256 = "${HASH}"}}]`)}${entry('b', `marker = "'main' in dependency_groups"`)}${entry('c', `marker = "'x' in extras"`)}${entry('lib', 'directory = {path = "lib"}')}`;
  expect(gather('{from: pylock.toml}', { ...LIBRARY, 'pylock.toml': text }).wanted).toEqual([
    'a==1 hashed',
    "b==1 ; python_version >= '0'",
    "c==1 ; python_version < '0'",
    'lib @ ./lib',
  ]);
});

it('reads poetry.lock, with its groups or, in the older format, with pyproject.toml', () => {
  const entry = (name, more = '') => `[[package]]\nname = "${name}"\nversion = "1"\n${more}\n`;
  const grouped =
    entry('a', 'groups = ["main", "dev"]\nmarkers = {main = "os_name == \'posix\'"}') +
    entry('pytest', 'groups = ["dev"]');
  expect(gather('{from: poetry.lock}', { 'poetry.lock': grouped }).wanted).toEqual(["a==1 ; os_name == 'posix'"]);
  const older = gather('{from: poetry.lock}', {
    'poetry.lock': entry('a') + entry('below') + entry('pytest'),
    'pyproject.toml':
      '[tool.poetry.dependencies]\npython = "^3.9"\nA = {version = "^1", extras = ["x"]}\n[tool.poetry.group.dev.dependencies]\npytest = "*"',
  });
  expect(older).toMatchObject({ wanted: ['a[x]==1'], constraints: ['a==1', 'below==1', 'pytest==1'] });
});

it('reads Pipfile.lock, without its develop section', () => {
  const lock = {
    default: {
      a: { version: '==1', extras: ['x'], markers: "os_name == 'posix'", hashes: [`sha256:${HASH}`] },
      lib: { path: 'lib', editable: true },
    },
    develop: { pytest: { version: '==8' } },
  };
  expect(gather('{from: Pipfile.lock}', { ...LIBRARY, 'Pipfile.lock': JSON.stringify(lock) }).wanted).toEqual([
    "a[x]==1 ; os_name == 'posix' hashed",
    'lib @ ./lib',
  ]);
});

it.each([
  ['{dependencies: [pandas=2]}', {}, 'jobpack.yaml:1:25', 'not a Python requirement'],
  ['{dependencies: [a>1,<2]}', {}, 'jobpack.yaml:1:29', 'quote a requirement that holds a comma'],
  ['{dependencies: "a\\n--index-url=x"}', {}, 'jobpack.yaml:1:24', 'not a Python requirement'],
  ['{dependencies: ./gone.whl}', {}, 'jobpack.yaml:1:24', 'does not exist'],
  ['{dependencies: ./plain}', { 'plain/a.py': '' }, 'jobpack.yaml:1:24', '`python.files`'],
  ['{from: r.txt}', { 'r.txt': 'a\n-r r.txt' }, 'r.txt:2', 'includes itself'],
  ['{from: r.txt}', { 'r.txt': '\n-r gone.txt' }, 'r.txt:2', 'gone.txt does not exist'],
  ['{from: uv.lock}', { 'uv.lock': 'a = 1\nb = [' }, 'uv.lock:2', 'cannot be read'],
  ['{from: environment.yml}', { 'environment.yml': '' }, 'jobpack.yaml:1:16', 'no format'],
])('explains %s', (settings, files, place, advice) => {
  for (const part of [place, advice]) expect(faultOf(() => gather(settings, files))).toContain(part);
});

it('reads back every requirement that it writes', () => {
  const requirement = fc.record({
    name: fc.stringMatching(/^[a-z0-9](-?[a-z0-9]){0,6}$/),
    extras: fc.constantFrom('', '[a]', '[a,b-c]'),
    specifier: fc.constantFrom('', '==1.*', '>=1,!=1.5,<2', '~=1!2.0+local'),
    marker: fc.constantFrom(undefined, 'os_name == "posix"', "(a < '1') or (b in 'x;y')"),
  });
  fc.assert(
    fc.property(requirement, (written) =>
      expect(parseRequirement(formatRequirement(written), '/', { file: '' })).toMatchObject(written),
    ),
  );
});
