import * as fs from 'node:fs';
import { run } from '../testing/commands';
import { java } from '../testing/java';
import { fileRepository } from '../testing/maven-repository';
import { installedWorkspace, wasCached } from '../testing/workspace';

const program = (greeting) => `package app;
public class Main {
  public static void main(String[] args) throws Exception {
    System.out.println("${greeting} " + new String(Main.class.getResourceAsStream("/who.txt").readAllBytes()));
  }
}`;

describe.each([
  ['24', 'true'],
  ['22', 'false'],
])('on Nx %s with NX_DAEMON=%s', (nxVersion, daemon) => {
  let workspace, manifest;
  const build = async () => (wasCached(await workspace.nx('run', 'app:package'), 'app:package') ? 'hit' : 'built');
  const greeting = () => java('-jar', workspace.path('app/dist/app.jar'));

  beforeAll(async () => {
    workspace = await installedWorkspace(nxVersion);
    workspace.env.NX_DAEMON = daemon;
    const { url } = fileRepository({ 'lib:1': '', 'lib:2': '' });
    manifest = (version, more = '') =>
      `main: app.Main\nrepositories: ['${url}']\ndependencies: {compile: [g:lib:${version}]}\n${more}`;
    workspace.write({
      'app/jobpack.yaml': manifest(1),
      'app/.gitignore': '/dist/\n/build/\n*.secret\n',
      'app/README.md': 'one',
      'app/src/main/java/app/Main.java': program('hello'),
      'app/src/main/resources/who.txt': 'world',
    });
  });
  afterAll(() => workspace.tryNx(['daemon', '--stop']));

  it('hits the cache once the lock is current', async () => {
    expect([await build(), await build(), await build()]).toEqual(['built', 'built', 'hit']);
  });

  it('restores a deleted output folder', async () => {
    fs.rmSync(workspace.path('app/dist'), { recursive: true });
    expect(await build()).toBe('hit');
    expect(greeting()).toBe('hello world');
  });

  it('does not rebuild for a README, or for an npm package', async () => {
    const npm = JSON.parse(workspace.read('package-lock.json'));
    npm.packages['node_modules/yaml'].integrity = 'sha512-changed';
    workspace.write({ 'app/README.md': 'two', 'package-lock.json': JSON.stringify(npm) });
    expect(await build()).toBe('hit');
  });

  it('rebuilds for a source and for a resource', async () => {
    workspace.write({ 'app/src/main/java/app/Main.java': program('goodbye') });
    expect(await build()).toBe('built');
    workspace.write({ 'app/src/main/resources/who.txt': 'all' });
    expect(await build()).toBe('built');
    expect(greeting()).toBe('goodbye all');
  });

  it('rebuilds for the manifest and for the lock', async () => {
    workspace.write({ 'app/jobpack.yaml': manifest(1, 'args: [--fast]') });
    expect(await build()).toBe('built');
    expect(JSON.parse(workspace.read('app/dist/launch.json')).command).toEqual(['java', '-jar', 'app.jar', '--fast']);
    workspace.write({
      'app/jobpack.lock': workspace.read('app/jobpack.lock').replace('scope: compile', 'scope: provided'),
    });
    expect(await workspace.nx('run', 'app:package')).toContain('0 dependencies');
  });

  it('does not let the cache hide a stale lock from CI', async () => {
    const lock = workspace.read('app/jobpack.lock');
    workspace.write({ 'app/jobpack.yaml': manifest(2) });
    await build();
    workspace.write({ 'app/jobpack.lock': lock });
    const { code, output } = await workspace.tryNx(['run', 'app:package'], { CI: 'true' });
    expect(code).toBe(1);
    expect(output).toContain('+ compile g:lib:2');
    await workspace.nx('run', 'app:lock');
  });

  it('rebuilds for a resource that git ignores', async () => {
    for (const text of ['one', 'two']) {
      workspace.write({ 'app/src/main/resources/key.secret': text });
      await build();
      expect(run('unzip', ['-p', workspace.path('app/dist/app.jar'), 'key.secret'])).toBe(text);
    }
  });

  it('leaves the last good output after a failed build', async () => {
    const before = fs.readFileSync(workspace.path('app/dist/app.jar'));
    workspace.write({ 'app/src/main/java/app/Main.java': program('"') });
    const { code, output } = await workspace.tryNx(['run', 'app:package']);
    expect(code).toBe(1);
    expect(output).toContain('app/src/main/java/app/Main.java:4:');
    expect(fs.readFileSync(workspace.path('app/dist/app.jar')).equals(before)).toBe(true);
  });
});
