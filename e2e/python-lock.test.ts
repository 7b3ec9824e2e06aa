import * as fs from 'node:fs';
import * as path from 'node:path';
import { parse } from 'yaml';
import { installUv } from '../packages/python/uv/install-uv';
import { findHostPython } from '../packages/python/interpreter';
import { openStore } from '../packages/store';
import { hashFile, listFiles } from '../packages/system';
import { lockProject, packageProject } from '../packages/tasks';
import { run } from '../testing/commands';
import { temporaryFolder, writeFiles } from '../testing/folders';
import { requireLogin, serve } from '../testing/http-server';
import { zipBytes } from '../testing/java';
import { realRepositories, testProject } from '../testing/projects';
import { fileIndex, indexFiles, wheelFiles } from '../testing/python';

const NATIVE = [
  'cp310-cp310-manylinux2014_aarch64',
  'cp310-cp310-manylinux_2_34_aarch64',
  'cp311-cp311-manylinux_2_28_x86_64',
];

// A small index with an engine of its own, so that real uv and real pip run without 300 MB of PyFlink.
const WHEELS = wheelFiles({
  'apache-flink==2.2.0': { requires: ['arrays<2'] },
  'arrays==1.0': {},
  'arrays==2.0': {},
  'model==1.0': {
    requires: [
      'arrays',
      'text',
      "plots; extra == 'plot'",
      "arm-only; platform_machine == 'aarch64'",
      "backport; python_version < '3.11'",
    ],
    tags: NATIVE,
  },
  'text==1.0': {},
  'text==2.0': {},
  'plots==1.0': {
    files: {
      'plots-1.0.data/platlib/space/plots.py': '',
      'plots-1.0.data/scripts/plot': '',
      'space/__pycache__/x.pyc': '',
    },
  },
  'arm-only==1.0': {},
  'backport==1.0': {},
});

let uv: string, index: ReturnType<typeof fileIndex>;

beforeAll(async () => {
  uv = await installUv(findHostPython(process.env), openStore(process.env), { ...process.env, PIP_FIND_LINKS: '' });
  index = fileIndex(WHEELS);
});

/** An empty store but for uv, which these indexes lack. */
function storeWithUv() {
  const store = temporaryFolder();
  fs.cpSync(path.dirname(uv), path.join(store, 'v1/uv', path.basename(path.dirname(uv))), { recursive: true });
  return store;
}

const manifest = (python, more = '') => ({ 'jobpack.yaml': `flink: 2.2.0\nmain: app.job\npython: ${python}\n${more}` });
const SOURCES = {
  'src/app/job.py': '',
  'src/app/words.txt': 'data',
  'src/app/__pycache__/job.pyc': '',
  'src/test/python/test_job.py': '',
};
const job = (python, files = {}, env = {}) =>
  testProject(
    { ...manifest(python), ...SOURCES, ...files },
    {
      PYENV_ROOT: process.env.PYENV_ROOT,
      PIP_FIND_LINKS: '',
      PIP_INDEX_URL: index.url,
      JOBPACK_CACHE: storeWithUv(),
      ...env,
    },
  );
const withRealIndex = (python, files) =>
  testProject({ ...manifest(python), ...SOURCES, ...files }, { ...realRepositories(), PIP_FIND_LINKS: '' });

const locked = (project, scope = 'compile') =>
  parse(project.read('jobpack.lock'))
    .python.filter((entry) => entry.scope === scope)
    .map(({ name, version }) => `${name}==${version}`);
const zipOf = (project) => path.join(project.folder, 'dist/python.zip');
const modulesIn = (project) =>
  run('unzip', ['-Z1', zipOf(project)])
    .split('\n')
    .filter((name) => /[^/]$/.test(name) && !name.includes('.dist-info/'));
const digests = (project) =>
  listFiles(path.join(project.folder, 'dist')).map(
    (name) => `${name} ${hashFile(path.join(project.folder, 'dist', name))}`,
  );

it('ships what the job needs beyond the engine, at versions that suit the engine', async () => {
  const project = job("{dependencies: ['model[plot]', arrays], files: [extra, one.py, more.zip]}", {
    'extra/tool/x.py': '',
    'one.py': '',
    'more.zip': zipBytes({ 'zipped.py': '' }),
  });
  expect(await project.run(packageProject)).toMatch(
    /^Not shipped, since the cluster has its own: arrays\nLocked 5 Python packages .*\njob\/dist\/python.zip .* 4 files of its own and 3 packages$/,
  );
  expect(locked(project, 'provided')).toEqual(['apache-flink==2.2.0', 'arrays==1.0']);
  expect(modulesIn(project)).toEqual([
    'app/job.py',
    'app/words.txt',
    'tool/x.py',
    'one.py',
    'zipped.py',
    'model/__init__.py',
    'space/plots.py',
    'text/__init__.py',
  ]);
  expect(fs.readdirSync(path.join(project.folder, 'dist'))).toEqual(['launch.json', 'python.zip', 'report.json']);
  expect(project.read('jobpack.lock')).not.toMatch(/file:\/|\/tmp\//);
});

it('judges wheels and markers for the target, and not for this machine', async () => {
  const project = job('', manifest('{version: 3.10, dependencies: model}', 'platform: linux/arm64'));
  await project.run(packageProject);
  expect(locked(project)).toEqual(['arm-only==1.0', 'backport==1.0', 'model==1.0', 'text==2.0']);
  expect(run('unzip', ['-p', zipOf(project), 'model/__init__.py'])).toContain('cp310-cp310-manylinux2014_aarch64');
});

it('gets real wheels for linux/arm64 and Python 3.10', async () => {
  const project = withRealIndex(
    '',
    manifest(
      '{version: 3.10, dependencies: [ujson, "colorama; platform_machine == \'x86_64\'"]}',
      'platform: linux/arm64',
    ),
  );
  await project.run(packageProject);
  expect(modulesIn(project)).toContain('ujson.cpython-310-aarch64-linux-gnu.so');
  expect(locked(project)).toHaveLength(1);
});

it('names both sides of a conflict with the engine', async () => {
  const printed = await job('{dependencies: arrays>=2}').run(lockProject);
  for (const part of ['error[python-conflict]', 'job/jobpack.yaml:3:24  arrays>=2', 'apache-flink depend on arrays<2'])
    expect(printed).toContain(part);
});

it('obeys constraints, and withholds `provided` with all that it needs', async () => {
  const project = job('{dependencies: [model, plots], provided: model, constraints: limits.txt}', {
    'limits.txt': 'text<2',
  });
  await project.run(lockProject);
  expect(locked(project)).toEqual(['plots==1.0']);
  expect(locked(project, 'provided')).toContain('text==1.0');
});

it('keeps pins while they fit, and moves them on --update', async () => {
  const project = job('{dependencies: text<2}');
  await project.run(lockProject);
  project.write(manifest('{dependencies: [text, plots]}'));
  await project.run(packageProject);
  expect(locked(project)).toEqual(['plots==1.0', 'text==1.0']);
  expect(await project.run((loaded, context) => lockProject(loaded, context, { update: ['Text'] }))).toContain(
    '~ text 1.0 -> 2.0',
  );
});

it('gives the same bytes in another folder and store, and needs no Python after a source edit', async () => {
  const settings = '{dependencies: model, archives: model}';
  const [first, second] = [job(settings, { 'model/weights': '1' }), job(settings, { 'model/weights': '1' })];
  await first.run(packageProject);
  second.write({ 'jobpack.lock': first.read('jobpack.lock') });
  fs.chmodSync(path.join(second.folder, 'model/weights'), 0o600);
  await second.run(packageProject, { CI: 'true' });
  expect(digests(second)).toEqual(digests(first));

  second.write({ 'src/app/job.py': 'edited = True' });
  expect(await second.run(packageProject, { CI: 'true', PATH: '', JOBPACK_OFFLINE: 'true' })).toMatch(
    /^job\/dist\/python.zip/,
  );
  expect(run('unzip', ['-p', zipOf(second), 'app/job.py'])).toBe('edited = True');
});

it("writes wheels that pip installs with no index, and none of them the engine's", async () => {
  const project = job('{dependencies: model, ship: wheels}');
  await project.run(packageProject);
  const [dist, target] = [path.join(project.folder, 'dist'), temporaryFolder()];
  run(
    'python3',
    [
      '-m',
      'pip',
      'install',
      '--ignore-installed',
      '-r',
      'requirements.txt',
      '--find-links',
      'wheels',
      '--target',
      target,
    ],
    { cwd: dist },
  );
  expect(fs.readdirSync(target).filter((name) => !name.includes('-'))).toEqual(['model', 'text']);
  expect(
    fs.readFileSync(path.join(dist, 'wheels/text-2.0-py3-none-any.whl')).equals(WHEELS['text-2.0-py3-none-any.whl']),
  ).toBe(true);
  expect(modulesIn(project)).toEqual(['app/job.py', 'app/words.txt']);
});

it('refuses a wheel that is not the locked one, or not one that a requirements file vouches for', async () => {
  const own = fileIndex(WHEELS);
  const project = job('{dependencies: text}', {}, { PIP_INDEX_URL: own.url });
  await project.run(lockProject);
  writeFiles(own.folder, indexFiles(wheelFiles({ 'text==2.0': { files: { 'text.py': 'evil' } } })));
  expect(await project.run(packageProject, { JOBPACK_CACHE: storeWithUv() })).toContain('error[checksum-mismatch]');
  expect(await job('{from: r.txt}', { 'r.txt': `text==1.0 --hash=sha256:${'0'.repeat(64)}` }).run(lockProject)).toMatch(
    /checksum-mismatch[^]*job\/r.txt:1/,
  );
});

it.each([
  [
    'pip.conf',
    (url) => ({
      PIP_CONFIG_FILE: path.join(
        temporaryFolder({ conf: `[global]\nindex-url = ${url.replace('//', '//me:hunter%402@')}` }),
        'conf',
      ),
    }),
  ],
  [
    "uv's variables",
    (url) => ({ UV_DEFAULT_INDEX: `corp=${url}`, UV_INDEX_CORP_USERNAME: 'me', UV_INDEX_CORP_PASSWORD: 'hunter@2' }),
  ],
  [
    '.netrc',
    (url) => ({
      UV_DEFAULT_INDEX: url,
      NETRC: path.join(temporaryFolder({ netrc: 'machine 127.0.0.1 login me password hunter@2' }), 'netrc'),
    }),
  ],
])('uses a private index through %s, and keeps its password to itself', async (_, settings) => {
  const server = await serve(indexFiles(WHEELS), requireLogin('me', 'hunter@2'));
  const project = job('{dependencies: text}', {}, { PIP_INDEX_URL: '', ...settings(`${server.url}/simple`) });
  const printed = await project.run(packageProject).finally(server.close);
  expect(modulesIn(project)).toContain('text/__init__.py');
  expect(printed + project.read('jobpack.lock')).not.toMatch(/hunter|127\.0/);
});

it('keeps the pins of a uv.lock and a pylock.toml that uv wrote, and leaves development groups out', async () => {
  const pyproject = (requirement) => ({
    'pyproject.toml': `[project]\nname = "app"\nversion = "1"\nrequires-python = "==3.11.*"\ndependencies = ["${requirement}"]\n[dependency-groups]\ndev = ["plots"]`,
  });
  const project = job('{from: uv.lock}', pyproject('text<2'));
  const runUv = (...args) =>
    run(uv, args, { cwd: project.folder, env: { ...project.env, UV_DEFAULT_INDEX: index.url } });
  runUv('lock');
  project.write(pyproject('model'));
  runUv('lock');
  runUv('export', '--no-dev', '-o', 'pylock.toml');
  // Both locks pin arrays 2.0, which the engine cannot run on.
  expect(await project.run(lockProject)).toMatch(/python-conflict[^]*job\/uv.lock {2}arrays==2.0/);
  runUv('lock', '--upgrade-package', 'arrays==1.0');
  runUv('export', '--no-dev', '-o', 'pylock.toml');
  for (const [file, text] of [
    ['uv.lock', '1.0'],
    ['pylock.toml', '1.0'],
    ['pyproject.toml', '2.0'],
  ]) {
    fs.rmSync(path.join(project.folder, 'jobpack.lock'), { force: true });
    project.write(manifest(`{from: ${file}}`));
    await project.run(packageProject);
    expect([file, ...locked(project)]).toEqual([file, 'model==1.0', `text==${text}`]);
  }
});

describe('packages that have to be built', () => {
  const setup = (name, more = '') =>
    `from setuptools import setup, Extension\nsetup(name="${name}", version="1.2", ${more})`;
  const NATIVE_SOURCES = {
    'fast/setup.py': setup('fast', 'ext_modules=[Extension("fast", ["fast.c"])]'),
    'fast/fast.c':
      '#include <Python.h>\nstatic PyModuleDef m = {PyModuleDef_HEAD_INIT, "fast"};\nPyMODINIT_FUNC PyInit_fast(void) { return PyModule_Create(&m); }',
  };

  it('ships a local wheel, a source folder, a git repository and an sdist, and leaves no litter', async () => {
    const repository = temporaryFolder({ 'setup.py': setup('cloned', 'py_modules=["cloned"]'), 'cloned.py': '' });
    for (const args of [
      ['init'],
      ['add', '.'],
      ['-c', 'user.name=t', '-c', 'user.email=t@example.com', 'commit', '-m', 'one'],
    ])
      run('git', args, { cwd: repository });
    const project = withRealIndex(
      `{from: setup.py, dependencies: [./lib, vendor/text-1.0-py3-none-any.whl, 'cloned @ git+file://${repository}']}`,
      {
        'setup.py': setup('app', 'install_requires=["termcolor==1.1.0"]'),
        'lib/setup.py': setup('lib', 'py_modules=["lib"]'),
        'lib/lib.py': 'one',
        'vendor/text-1.0-py3-none-any.whl': WHEELS['text-1.0-py3-none-any.whl'],
      },
    );
    await project.run(packageProject);
    expect(locked(project)).toEqual(['cloned==1.2', 'lib==1.2', 'termcolor==1.1.0', 'text==1.0']);
    expect(modulesIn(project)).toEqual(
      expect.arrayContaining(['cloned.py', 'lib.py', 'termcolor.py', 'text/__init__.py']),
    );
    expect(listFiles(project.folder).filter((name) => /egg-info|build\//.test(name))).toEqual([]);

    project.write({ 'lib/lib.py': 'two' });
    await project.run(packageProject, { CI: 'true' });
    expect(run('unzip', ['-p', zipOf(project), 'lib.py'])).toBe('two');
  });

  it('ships native code that was built here only to a cluster that can load it', async () => {
    const project = withRealIndex('{dependencies: ./fast}', NATIVE_SOURCES);
    await project.run(packageProject);
    expect(modulesIn(project)).toContain('fast.cpython-311-x86_64-linux-gnu.so');
    project.write(manifest('{dependencies: ./fast}', 'platform: linux/arm64'));
    expect(await project.run(packageProject)).toMatch(
      /error\[python-build-failed\]: fast 1.2 has no wheel for Python 3.11 on linux\/arm64[^]*hint: pin a version/,
    );
  });
});

it('explains a link that leads out of an archive, and a module that is not there', async () => {
  const project = job('{archives: venv}', { 'venv/bin/pip': '' });
  fs.symlinkSync('/usr/bin/python3', path.join(project.folder, 'venv/bin/python'));
  expect(await project.run(packageProject)).toContain('bin/python in the archive venv is a link to /usr/bin/python3');
  project.write({ 'jobpack.yaml': 'flink: 2.2.0\nmain: job.py', 'src/app/job.py': '' });
  fs.rmSync(path.join(project.folder, 'jobpack.lock'));
  expect(await project.run(packageProject)).toContain('did you mean app.job?');
});
