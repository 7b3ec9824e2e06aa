import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../testing/commands';
import { REPOSITORY_ROOT, temporaryFolder } from '../testing/folders';
import { emptyWorkspace, packedPlugin } from '../testing/workspace';

/** A repository of the working tree as it is now, committed or not. */
function gitUrl() {
  const folder = temporaryFolder();
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: REPOSITORY_ROOT });
  for (const name of files.split('\0').filter((file) => file && fs.existsSync(path.join(REPOSITORY_ROOT, file)))) {
    fs.cpSync(path.join(REPOSITORY_ROOT, name), path.join(folder, name));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'copy']]) run('git', args, { cwd: folder });
  return `git+${pathToFileURL(folder).href}`;
}

it.each([
  ['the packed tarball', '24', packedPlugin],
  ['a git URL', '22', gitUrl],
])('generates, packages and runs a job, installed from %s on Nx %s', async (_, nxVersion, source) => {
  const workspace = emptyWorkspace(nxVersion);
  run('npm', ['install', '--save-dev', '--prefer-offline', await source()], {
    cwd: workspace.root,
    env: workspace.env,
  });

  await workspace.nx('g', 'jobpack:init');
  await workspace.nx('g', 'jobpack:job', 'jobs/orders', '--engine=flink', '--language=java');
  expect(JSON.parse(workspace.read('nx.json')).plugins).toEqual(['jobpack']);
  const schema = /\$schema=(.*)/.exec(workspace.read('jobs/orders/jobpack.yaml'))![1];
  expect(JSON.parse(workspace.read(path.join('jobs/orders', schema))).title).toBe('jobpack.yaml');

  // The generator has locked, so CI has nothing to object to. The C locale cannot spell the workspace's path.
  const packaged = await workspace.tryNx(['run', 'orders:package'], { CI: 'true', LANG: 'C', LC_ALL: 'C' });
  expect(packaged).toMatchObject({ code: 0, output: expect.stringContaining('jobs/orders/dist/orders.jar') });
  const output = await workspace.nx('run', 'orders:run');
  expect(output).toContain('minute 1: west spent 3810 cents');
  expect(packaged.output + output).not.toMatch(/warn|exception/i);

  const untracked = run('git', ['ls-files', '--others', '--exclude-standard', 'jobs'], { cwd: workspace.root });
  expect(untracked.trim().split('\n')).toEqual([
    'jobs/orders/.gitignore',
    'jobs/orders/jobpack.lock',
    'jobs/orders/jobpack.yaml',
    'jobs/orders/src/main/java/com/example/orders/OrdersJob.java',
  ]);
});
