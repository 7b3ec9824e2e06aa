import * as fs from 'node:fs';
import { temporaryFolder } from '../testing/folders';
import { installedWorkspace, wasCached, type Workspace } from '../testing/workspace';

const ECHO = `public class Echo {
  public static void main(String[] args) { System.out.println("got " + String.join("|", args)); }
}`;

let workspace: Workspace;

beforeAll(async () => {
  workspace = await installedWorkspace();
  workspace.write({
    'jobs/echo/jobpack.yaml': 'main: Echo\nargs: [first, 3.10]\noutput: ../../out/echo',
    'jobs/echo/src/main/java/Echo.java': ECHO,
    'jobs/broken/jobpack.yaml': 'name: invoices\nflink: 2.2.0\ndependancies: {}',
    'jobs/a/jobpack.yaml': '',
    'libs/a/jobpack.yaml': '',
    'web/project.json': '{"name": "web"}',
  });
});

it('builds the graph with no JVM, and one broken manifest does not stop it', async () => {
  const trap = temporaryFolder();
  for (const name of ['java', 'javac'])
    fs.writeFileSync(`${trap}/${name}`, `#!/bin/sh\ntouch ${trap}/started`, { mode: 0o755 });
  const { output } = await workspace.tryNx(['show', 'projects', '--json'], {
    PATH: `${trap}:${process.env.PATH}`,
    JAVA_HOME: '',
  });
  expect(JSON.parse(output).sort()).toEqual(['echo', 'invoices', 'jobs-a', 'libs-a', 'web']);
  expect(fs.existsSync(`${trap}/started`)).toBe(false);
});

it("fails a broken manifest's own target, with its place and no stack trace", async () => {
  const { code, output } = await workspace.tryNx(['run', 'invoices:package']);
  expect(code).toBe(1);
  expect(output).toContain('jobs/broken/jobpack.yaml:3:1');
  expect(output).toContain('did you mean `dependencies`?');
  expect(output).not.toMatch(/^\s+at /m);
});

it('passes options to the job as they were typed', async () => {
  expect(await workspace.nx('run', 'echo:run', '--rate=007', '--name', 'a b; $HOME')).toContain(
    'got first|3.10|--rate=007|--name|a b; $HOME',
  );
  expect(await workspace.nx('run', 'echo:run', '--', '--runner=x', '-p', '1.50')).toContain(
    'got first|3.10|--runner=x|-p|1.50',
  );
});

it("restores an output folder outside the project, and never replaces another tool's files", async () => {
  await workspace.nx('run', 'echo:package');
  fs.rmSync(workspace.path('out'), { recursive: true });
  expect(wasCached(await workspace.nx('run', 'echo:package'), 'echo:package')).toBe(true);
  expect(fs.readdirSync(workspace.path('out/echo'))).toEqual(['echo.jar', 'launch.json', 'report.json']);

  workspace.write({ 'out/echo/index.html': 'mine' });
  expect((await workspace.tryNx(['run', 'echo:package'])).output).toContain('error[output-occupied]');
  expect(workspace.read('out/echo/index.html')).toBe('mine');
});

it('works for a manifest at the workspace root, which other files do not rebuild', async () => {
  workspace.write({ 'jobpack.yaml': 'name: top\nmain: Echo', 'src/main/java/Echo.java': ECHO });
  await workspace.nx('run', 'top:lock');
  expect(await workspace.nx('run', 'top:run', 'x')).toContain('got x');
  workspace.write({ 'notes.md': 'new' });
  expect(wasCached(await workspace.nx('run', 'top:package'), 'top:package')).toBe(true);
  workspace.write({ 'src/main/java/Echo.java': ECHO.replace('got', 'saw') });
  expect(await workspace.nx('run', 'top:run', 'x')).toContain('saw x');
});

it('writes nothing in a dry run, and overwrites nothing', async () => {
  await workspace.nx('g', 'jobpack:job', 'jobs/new', '--dry-run');
  expect(fs.existsSync(workspace.path('jobs/new'))).toBe(false);
  expect((await workspace.tryNx(['g', 'jobpack:job', 'jobs/echo'])).output).toContain('error[project-exists]');
});
