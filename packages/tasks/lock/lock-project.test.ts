import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { temporaryFolder, writeFiles } from '../../../testing/folders';
import { fileRepository, manages, needs, repositoryFiles } from '../../../testing/maven-repository';
import { testProject } from '../../../testing/projects';
import { lockProject, packageProject } from '..';

const MODULES = { 'a:1': needs('b:1'), 'a:2': needs('b:2'), 'b:1': '', 'b:2': '', 'c:1': '' };

function setUp(dependencies, modules = MODULES) {
  const repository = fileRepository(modules);
  const manifest = (list, more = '') => ({
    'jobpack.yaml': `repositories: {id: central, url: '${repository.url}'}\ndependencies:\n  compile: ${JSON.stringify(list)}\n${more}`,
  });
  const project = testProject(manifest(dependencies));
  return {
    project,
    manifest,
    publish: (more) => writeFiles(repository.folder, repositoryFiles({ ...modules, ...more })),
    repository,
  };
}

const update = (names) => (project, context) => lockProject(project, context, { update: names });
const check = (project, context) => lockProject(project, context, { check: true });

it('writes a lock with no address and no path', async () => {
  const { project } = setUp(['g:a:1']);
  await project.run(lockProject);
  expect(project.read('jobpack.lock').replace(/[0-9a-f]{64}/g, '<hash>')).toMatchInlineSnapshot(`
   "# Written by jobpack from jobpack.yaml. Commit it, and do not edit it.
   lockVersion: 1
   digest: 7b7299f96e9d19d6
   declared:
     - profiles for linux/amd64 with JDK 17
     - compile g:a:1
   maven:
     - id: g:a:1
       scope: compile
       sha256: <hash>
       size: 113
     - id: g:b:1
       scope: compile
       sha256: <hash>
       size: 113
       via: g:a
   "
  `);
});

it('rewrites a stale lock in a build, and says what moved', async () => {
  const { project, manifest } = setUp(['g:a:1']);
  await project.run(lockProject);
  project.write(manifest(['g:a:2', 'g:c:1']));
  expect(await project.run(packageProject)).toContain('  ~ g:a 1 -> 2\n  ~ g:b 1 -> 2\n  + g:c:1 (compile)');
});

it('refuses a stale or missing lock in CI, and names the change and the command', async () => {
  const { project, manifest } = setUp(['g:a:1']);
  expect(await project.run(packageProject, { CI: 'true' })).toContain('job/jobpack.lock is missing');
  await project.run(lockProject, { CI: 'true' });
  project.write(manifest(['g:a:2']));
  expect(await project.run(packageProject, { CI: '1' })).toMatchInlineSnapshot(`
   "error[lock-stale]: job/jobpack.lock does not match the manifest
     - compile g:a:1
     + compile g:a:2
     hint: run \`nx run job:lock\`, and commit the lock"
  `);
  expect(project.locked()).toEqual(['g:a:1 compile', 'g:b:1 compile']);
});

it('builds from a current lock without reading a POM, whatever else the manifest changes', async () => {
  const { project, manifest, repository } = setUp(['g:a:1']);
  await project.run(lockProject);
  fs.rmSync(path.join(repository.folder, 'g'), { recursive: true });
  project.write({
    ...manifest(['g:a:1'], '# note\nargs: [x]\njava: 11'),
    'jobpack.lock': project.read('jobpack.lock').replaceAll('\n', '\r\n'),
  });
  expect(await project.run(packageProject, { CI: 'true' })).toMatch(/^job\/dist\/job.jar/);
});

it('keeps the pin of a range while it fits, and moves it on --update', async () => {
  const { project, manifest, publish } = setUp(['g:b:[1,9)', 'g:c:[1,9)']);
  await project.run(lockProject);
  publish({ 'b:3': '', 'c:3': '' });
  project.write(manifest(['g:b:[1,8)', 'g:c:[1,9)']));
  await project.run(packageProject);
  expect(project.locked()).toEqual(['g:b:2 compile', 'g:c:1 compile']);
  expect(await project.run(update(['b']))).toBe('Locked 2 artifacts in job/jobpack.lock\n  ~ g:b 2 -> 3');
  expect(await project.run(update(['g:d']))).toContain('The lock has no g:d to update');
  expect(await project.run(update(true))).toContain('~ g:c 1 -> 3');
  project.write(manifest(['g:b:[1,3)']));
  await project.run(lockProject);
  expect(project.locked()).toEqual(['g:b:2 compile']);
});

it('only compares under --check, and sees an edited lock', async () => {
  const { project } = setUp(['g:a:1']);
  await project.run(lockProject);
  expect(await project.run(check)).toBe('job/jobpack.lock is up to date');
  const edited = project.read('jobpack.lock').replace('scope: compile', 'scope: test');
  project.write({ 'jobpack.lock': edited });
  expect(await project.run(check)).toMatch(/error\[lock-stale\][^]*~ g:a test -> compile/);
  expect(project.read('jobpack.lock')).toBe(edited);
});

it('refuses a file that changed since it was locked', async () => {
  const { project, publish } = setUp(['g:c:1']);
  await project.run(lockProject);
  publish({ 'c:1': { jar: { other: 'content' } } });
  fs.rmSync(project.env.JOBPACK_CACHE!, { recursive: true });
  expect(await project.run(packageProject)).toMatch(
    /error\[checksum-mismatch\].*c-1.jar is not the file that was locked/,
  );
  expect(await project.run(update(['c']))).toContain('~ g:c has new content');
});

it('shows every dependency that is not found, each with who asked for it', async () => {
  const { project } = setUp(['g:a:9', 'g:d:1'], { 'd:1': needs('gone:1') });
  expect((await project.run(lockProject)).replace(/file:\S+\//g, '<url>')).toMatchInlineSnapshot(`
   "error[not-found]: No repository has g:a:9
     job/jobpack.yaml:3:13  g:a:9
     looked in central (<url>)
     hint: check the name and the version, or add the repository that has it to \`repositories\`
   error[not-found]: No repository has g:gone:1
     job/jobpack.yaml:3:21  g:d:1
       needs g:gone:1
     looked in central (<url>)
     hint: check the name and the version, or add the repository that has it to \`repositories\`"
  `);
  expect(fs.existsSync(path.join(project.folder, 'jobpack.lock'))).toBe(false);
});

it("takes a missing version from versions, then boms, then the engine's key", async () => {
  const flink = (name, version) => `org.apache.flink:${name}:${version}`;
  const { project, manifest } = setUp([], {
    'bom:1': manages(flink('one', 2), flink('two', 2)),
    [flink('one', 1)]: '',
    [flink('two', 2)]: '',
    [flink('three', '2.2.0')]: '',
  });
  const names = ['one', 'two', 'three'].map((name) => `org.apache.flink:${name}`);
  project.write(manifest(names, `flink: 2.2.0\nboms: g:bom:1\nversions: ${flink('one', 1)}`));
  await project.run(lockProject);
  expect(project.locked()).toEqual(
    [flink('one', 1), flink('two', 2), flink('three', '2.2.0')].map((id) => `${id} compile`),
  );
  project.write(manifest(['g:other'], 'flink: 2.2.0'));
  expect(await project.run(lockProject)).toContain('error[version-missing]: g:other has no version');
  project.write(manifest(['org.apache.flink:flink-connector-kafka'], 'flink: 2.2.0'));
  expect(await project.run(lockProject)).toContain('<connector version>-2.2');
});

it('repairs a lock that git could not merge, and keeps the pins of both sides', async () => {
  const { project, manifest, publish } = setUp(['g:a:1']);
  const lockOf = async (list) => {
    project.write(manifest(list));
    await project.run(lockProject);
    return project.read('jobpack.lock');
  };
  const sides = {
    base: await lockOf(['g:a:1']),
    ours: await lockOf(['g:b:[1,9)', 'g:a:1']),
    theirs: await lockOf(['g:a:1', 'g:c:[1,9)']),
  };
  const merged = spawnSync('git', ['merge-file', '-p', '--diff3', 'ours', 'base', 'theirs'], {
    cwd: temporaryFolder(sides),
    encoding: 'utf8',
  }).stdout;
  expect(merged).toContain('<<<<<<<');
  publish({ 'b:3': '', 'c:3': '' });
  project.write({ ...manifest(['g:b:[1,9)', 'g:a:1', 'g:c:[1,9)']), 'jobpack.lock': merged });
  expect(await project.run(packageProject, { CI: 'true' })).toContain('error[lock-stale]');
  await project.run(lockProject);
  expect(project.locked()).toEqual(['g:b:2 compile', 'g:a:1 compile', 'g:c:1 compile']);
});
