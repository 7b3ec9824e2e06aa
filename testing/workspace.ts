import * as fs from 'node:fs';
import * as path from 'node:path';
import { run, start, type Outcome, type Started } from './commands';
import { REPOSITORY_ROOT, temporaryFolder, writeFiles, type Files } from './folders';
import { installOnce, TOOLS_FOLDER } from './tools';

/** A real Nx workspace outside the checkout. */
export interface Workspace {
  root: string;
  env: NodeJS.ProcessEnv;
  path(name: string): string;
  read(name: string): string;
  write(files: Files): void;
  startNx(args: string[], env?: NodeJS.ProcessEnv): Started;
  tryNx(args: string[], env?: NodeJS.ProcessEnv): Promise<Outcome>;
  /** Returns the output of a command that has to succeed. */
  nx(...args: string[]): Promise<string>;
}

export const NEWEST_NX = '24';

/** Nothing is installed in it yet. Its path holds a space and accents, as real ones do. */
export function emptyWorkspace(nxVersion = NEWEST_NX): Workspace {
  const root = path.join(temporaryFolder(), 'équipe données');
  writeFiles(root, skeleton(nxVersion));
  run('git', ['init', '--quiet', '--initial-branch=main'], { cwd: root });
  // npm's and Nx's own variables would tie the new workspace to the run that started this test.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(CI$|NX_|npm_(package|lifecycle|config_local)|JEST_|FORCE_COLOR)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), NX_DAEMON: 'false', NX_TUI: 'false', PIP_FIND_LINKS: '' };

  const workspace: Workspace = {
    root,
    env,
    path: (name) => path.join(root, name),
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
    write: (files) => writeFiles(root, files),
    startNx: (args, changes) =>
      start(path.join(root, 'node_modules', '.bin', 'nx'), args, { cwd: root, env: { ...workspace.env, ...changes } }),
    tryNx: (args, changes) => workspace.startNx(args, changes).ended,
    async nx(...args) {
      const { code, output } = await workspace.tryNx(args);
      if (code !== 0) throw new Error(`nx ${args.join(' ')} failed:\n${output}`);
      return output;
    },
  };
  return workspace;
}

/** With the packed plugin installed and registered. One npm install serves every workspace of a build. */
export async function installedWorkspace(nxVersion = NEWEST_NX): Promise<Workspace> {
  const tarball = await packedPlugin();
  const template = await installOnce(path.join('builds', buildId(), `nx-${nxVersion}`), (folder) => {
    writeFiles(folder, skeleton(nxVersion));
    run('npm', ['install', '--save-dev', '--prefer-offline', tarball], { cwd: folder });
  });
  const workspace = emptyWorkspace(nxVersion);
  for (const name of ['package.json', 'package-lock.json'])
    fs.copyFileSync(path.join(template, name), workspace.path(name));
  linkTree(path.join(template, 'node_modules'), workspace.path('node_modules'));
  workspace.write({ 'nx.json': JSON.stringify({ plugins: ['jobpack'], analytics: false }) });
  return workspace;
}

export async function packedPlugin(): Promise<string> {
  const folder = await installOnce(path.join('builds', buildId(), 'packed'), (destination) => {
    const builds = path.join(TOOLS_FOLDER, 'builds');
    const isOld = (id: string): boolean => Date.now() - fs.statSync(path.join(builds, id)).mtimeMs > 3_600_000;
    for (const id of fs.readdirSync(builds).filter(isOld)) fs.rmSync(path.join(builds, id), { recursive: true });
    run('npm', ['pack', '--pack-destination', destination], { cwd: REPOSITORY_ROOT });
  });
  return path.join(folder, fs.readdirSync(folder).find((name) => name.endsWith('.tgz')) ?? '');
}

function buildId(): string {
  run(process.execPath, [path.join(REPOSITORY_ROOT, 'scripts', 'build.mjs')]);
  const { id } = JSON.parse(fs.readFileSync(path.join(REPOSITORY_ROOT, 'lib', 'system', 'build-id.json'), 'utf8')) as {
    id: string;
  };
  return id.slice(0, 12);
}

function skeleton(nxVersion: string): Files {
  return {
    'package.json': JSON.stringify({ name: 'workspace', private: true, devDependencies: { nx: nxVersion } }),
    'nx.json': JSON.stringify({ analytics: false }),
    '.gitignore': 'node_modules\n.nx\n',
  };
}

function linkTree(from: string, to: string): void {
  try {
    run('cp', ['-al', from, to]);
  } catch {
    // Hard links cannot cross disks.
    fs.rmSync(to, { recursive: true, force: true });
    fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  }
}

/** Whether Nx served a task from its cache. */
export function wasCached(output: string, task: string): boolean {
  const line = output.split('\n').find((candidate) => candidate.includes(`nx run ${task}`));
  if (line === undefined) throw new Error(`${task} did not run:\n${output}`);
  return /\[(local cache|existing outputs match)/.test(line);
}
