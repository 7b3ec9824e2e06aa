import * as fs from 'node:fs';
import * as path from 'node:path';
import { parseLock } from '../packages/manifest';
import { findHostPython } from '../packages/python/interpreter';
import { installUv } from '../packages/python/uv/install-uv';
import { openStore } from '../packages/store';
import { run } from '../testing/commands';
import { temporaryFolder, writeFiles } from '../testing/folders';
import type { Workspace } from '../testing/workspace';
import { compare, type Command, type Comparison } from './measure';
import { manifestOf, nxCommand } from './workload';

/** From saving a Python file to having the zip of the job and its packages, with every wheel cached. */
export async function editToBundle(workspace: Workspace): Promise<Comparison> {
  const folder = workspace.path('scoring');
  writeFiles(folder, {
    'jobpack.yaml': manifestOf('scoring'),
    'src/scoring/job.py': '',
    '.gitignore': '/dist/\n/build/\n',
  });
  await workspace.nx('run', 'scoring:package');
  const megabytes = Math.round(fs.statSync(path.join(folder, 'dist/python.zip')).size / 1e6);

  const { python } = parseLock(workspace.read('scoring/jobpack.lock'), 'jobpack.lock');
  const pins = python.filter(({ scope }) => scope === 'compile').map(({ name, version }) => `${name}==${version}\n`);
  const peerFolder = temporaryFolder({ 'requirements.txt': pins.join('') });
  const uv = await installUv(findHostPython(workspace.env), openStore(workspace.env), workspace.env);
  const script = `rm -rf site python.zip
    "$0" pip install --quiet --no-deps --python-version 3.11 --target site -r requirements.txt
    cp -r src/. site && cd site && zip -qr ../python.zip .`;
  return compare(
    `A Python bundle of ${megabytes} MB, one source edited`,
    'uv + zip',
    { ...nxCommand(workspace, 'run', 'scoring:package'), ...editing(folder, 'dist/python.zip') },
    {
      file: 'sh',
      args: ['-ec', script, uv],
      cwd: peerFolder,
      env: workspace.env,
      ...editing(peerFolder, 'python.zip'),
    },
  );
}

function editing(folder: string, zip: string): Pick<Command, 'before' | 'after'> {
  let revision = Date.now();
  return {
    before: () => writeFiles(folder, { 'src/scoring/job.py': `REVISION = ${++revision}` }),
    after() {
      if (run('unzip', ['-p', path.join(folder, zip), 'scoring/job.py']) !== `REVISION = ${revision}`)
        throw new Error(`${zip} lacks the edit`);
    },
  };
}
