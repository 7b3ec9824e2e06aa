import * as fs from 'node:fs';
import * as path from 'node:path';
import { run } from '../../../testing/commands';
import { temporaryFolder } from '../../../testing/folders';
import { compile, java } from '../../../testing/java';
import { fileRepository } from '../../../testing/maven-repository';
import { testProject } from '../../../testing/projects';
import { lockProject, packageProject } from '..';

const library = (name, release = 11) => ({
  jar: compile([`package ${name}; public class Lib { public static String NAME = "${name}"; }`], { release }),
});
const { url } = fileRepository({
  'bundled:1': library('bundled'),
  'cluster:1': library('cluster'),
  'driver:1': library('driver'),
  'junit:1': library('junit'),
  'modern:1': library('modern', 17),
  'org.slf4j:slf4j-api:1': '',
});
const SOURCE = 'src/main/java/app/Main.java';
const program = (body = '') =>
  `package app;\npublic class Main {\n  public static void main(String[] args) {\n    ${body}\n  }\n}`;
const job = (manifest, files = {}) =>
  testProject({
    'jobpack.yaml': `repositories: {id: central, url: '${url}'}\n${manifest}`,
    [SOURCE]: program(),
    ...files,
  });
const jarOf = (project) => path.join(project.folder, 'dist/job.jar');
const filesIn = (project) =>
  run('unzip', ['-Z1', jarOf(project)])
    .split('\n')
    .filter((name) => /[^/]$/.test(name));

const SCOPES =
  'dependencies: {compile: [g:bundled:1, org.slf4j:slf4j-api:1], provided: g:cluster:1, runtime: g:driver:1, test: g:junit:1}';

it('bundles compile and runtime, and compiles against compile and provided', async () => {
  const project = job(`main: app.Main\nargs: [a b]\n${SCOPES}`, {
    [SOURCE]: program('System.out.print(bundled.Lib.NAME); if (args.length > 9) System.out.print(cluster.Lib.NAME);'),
    'src/main/resources/conf/é.txt': 'x',
    'src/main/resources/.DS_Store': 'x',
  });
  expect(await project.run(packageProject)).toMatch(
    /^Locked 5 artifacts in job\/jobpack.lock\njob\/dist\/job.jar {2}[\d.]+ kB, 2 files of its own and 3 dependencies\n {2}largest: \w+ \d+ B, .*$/,
  );
  expect(filesIn(project)).toEqual([
    'META-INF/MANIFEST.MF',
    'app/Main.class',
    'conf/é.txt',
    'bundled/Lib.class',
    'slf4j-api.txt',
    'driver/Lib.class',
  ]);
  expect(java('-jar', jarOf(project))).toBe('bundled');
  expect(JSON.parse(project.read('dist/launch.json')).command).toEqual(['java', '-jar', 'job.jar', 'a b']);
  expect(fs.readdirSync(project.folder)).toEqual(['dist', 'jobpack.lock', 'jobpack.yaml', 'src']);
});

it("leaves logging out of a Flink job's jar, and puts config in its command", async () => {
  const project = job(`flink: 2.2.0\nmain: app.Main\nconfig: {a.b: 1, list: [x, 'y;z']}\nargs: --in\n${SCOPES}`);
  await project.run(packageProject);
  expect(filesIn(project)).not.toContain('slf4j-api.txt');
  expect(JSON.parse(project.read('dist/launch.json')).command).toEqual([
    'flink',
    'run',
    '-Da.b=1',
    "-Dlist=x;'y;z'",
    'job.jar',
    '--in',
  ]);
});

it('writes a plain jar for a library', async () => {
  const project = job(SCOPES);
  await project.run(packageProject);
  expect(await project.run(packageProject)).not.toContain('error');
  expect(filesIn(project)).toEqual(['META-INF/MANIFEST.MF', 'app/Main.class']);
  expect(fs.readdirSync(path.join(project.folder, 'dist'))).toEqual(['job.jar']);
});

it('gives the same bytes in another folder, time zone, locale and umask', async () => {
  const [first, second] = [
    job(`main: app.Main\n${SCOPES}`, { 'src/main/resources/a': 'a' }),
    job(`main: app.Main\n${SCOPES}`, { 'src/main/resources/a': 'a' }),
  ];
  fs.chmodSync(path.join(second.folder, 'src/main/resources/a'), 0o700);
  fs.utimesSync(path.join(second.folder, 'src/main/resources/a'), 1e9, 1e9);
  await first.run(packageProject);
  await second.run(packageProject, { TZ: 'Asia/Tokyo', LANG: 'tr_TR.ISO-8859-9' });
  expect(fs.readFileSync(jarOf(first)).equals(fs.readFileSync(jarOf(second)))).toBe(true);
  expect(second.read('jobpack.lock')).toBe(first.read('jobpack.lock'));
});

it('shows compiler errors at their place, and keeps the last good output', async () => {
  const project = job(`main: app.Main\n${SCOPES}`);
  await project.run(packageProject);
  const good = fs.readFileSync(jarOf(project));
  project.write({ [SOURCE]: program('int é = driver.Lib.NAME;\n    missing();') });
  expect(await project.run(packageProject)).toMatchInlineSnapshot(`
   "error[compile-failed]: package driver does not exist
     job/src/main/java/app/Main.java:4:19
         int é = driver.Lib.NAME;
                       ^
     hint: if a library has it, list that library under \`compile\` or \`provided\`
   error[compile-failed]: cannot find symbol
     job/src/main/java/app/Main.java:5:5
         missing();
         ^
       symbol:   method missing()
       location: class Main"
  `);
  expect(fs.readFileSync(jarOf(project)).equals(good)).toBe(true);
});

it("compiles against the target release's API, and not the JDK's", async () => {
  expect(await job('java: 11', { [SOURCE]: program('java.util.HexFormat.of();') }).run(packageProject)).toContain(
    'class HexFormat',
  );
});

it('explains a missing JDK and an old one', async () => {
  const project = job('main: app.Main');
  expect(await project.run(packageProject, { JAVA_HOME: '', PATH: temporaryFolder() })).toContain(
    'error[jdk-missing]: No JDK was found',
  );
  expect(await project.run(packageProject, { JAVA_HOME: temporaryFolder({ 'bin/java': '' }) })).toContain(
    'which is not a JDK',
  );
  expect(await job('java: 99').run(packageProject)).toMatch(
    /error\[jdk-too-old\]: The project targets Java 99, but the JDK is \d+/,
  );
});

it.each([
  ['main: Main', program(), 'error[main-missing]', 'did you mean app.Main?'],
  ['main: app.Main', program().replace('static ', ''), 'error[main-invalid]', 'public static void main'],
  ['main: app.Main\nflink: 2.2.0', program().replace('public class', 'class'), 'error[main-invalid]', 'is not public'],
])('checks the main class for %j', async (manifest, source, code, advice) => {
  const printed = await job(manifest, { [SOURCE]: source }).run(packageProject);
  for (const part of [code, advice, 'job/jobpack.yaml:2:7']) expect(printed).toContain(part);
});

it('accepts a main method that is inherited', async () => {
  const project = job('main: app.Child', {
    'src/main/java/app/Child.java': 'package app; public class Child extends Main {}',
  });
  await project.run(packageProject);
  expect(java('-jar', jarOf(project))).toBe('');
});

it('finds bytecode newer than the target, unless the check is lowered', async () => {
  const manifest = 'main: app.Main\njava: 11\ndependencies: {runtime: g:modern:1}';
  const project = job(manifest);
  await project.run(lockProject);
  expect(await project.run(packageProject)).toMatchInlineSnapshot(`
   "error[bytecode-too-new]: g:modern:1 needs Java 17, but the job targets Java 11
     job/jobpack.yaml:4:25  g:modern:1
     1 class, such as modern/Lib.class
     hint: use an older version of it, or set \`java: 17\` if that is what the job runs on"
  `);
  expect(await job(`${manifest}\nchecks: {bytecode-too-new: warn}`).run(packageProject)).toMatch(
    /warning\[bytecode-too-new\][^]*job.jar/,
  );
  expect(await job(`${manifest}\nchecks: {bytecode-too-new: off}`).run(packageProject)).not.toContain('bytecode');
});

it("replaces its own old output, but not another tool's", async () => {
  const project = job('main: app.Main\nname: before');
  await project.run(packageProject);
  project.write({ 'jobpack.yaml': 'main: app.Main\nname: after' });
  await project.run(packageProject);
  expect(fs.readdirSync(path.join(project.folder, 'dist'))).toEqual(['after.jar', 'launch.json', 'report.json']);
  project.write({ 'dist/other.jar': 'theirs' });
  expect(await project.run(packageProject)).toMatch(/error\[output-occupied\][^]*job\/dist\/other.jar/);
  expect(project.read('dist/other.jar')).toBe('theirs');
});

it.each(['.', '..', 'src/main', 'build', '../../out', '"out/*"'])('refuses the output folder %s', async (output) => {
  expect(await job(`output: ${output}`).run(packageProject)).toMatch(/^error\[manifest-invalid\]: The output folder/);
});

it('leaves out excluded artifacts, and reports what went in and why the rest did not', async () => {
  const project = job(`flink: 2.2.0\nmain: app.Main\nshade: {excludeArtifacts: ['g:dri*', 'no:such']}\n${SCOPES}`);
  expect(await project.run(packageProject)).toContain('warning[pattern-unused]: no:such in `shade.excludeArtifacts`');
  expect(JSON.parse(project.read('dist/report.json')).jar).toMatchObject({
    inputs: [
      { id: 'job', files: 1 },
      { id: 'g:bundled:1', files: 1 },
    ],
    leftOut: [
      { id: 'org.slf4j:slf4j-api:1', reason: 'the cluster has its own' },
      { id: 'g:driver:1', reason: 'excludeArtifacts: g:dri*' },
    ],
  });
});

it('does not quietly leave out the Python of a project with no main', async () => {
  expect(await job('flink: 2.2.0', { 'src/main/python/udfs.py': '' }).run(packageProject)).toContain(
    'error[main-missing]',
  );
});
