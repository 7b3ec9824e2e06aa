import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, withProgress } from '../diagnostics';
import type { LockedPackage } from '../manifest';
import { memoFolder, readRecord, writeRecord } from '../store';
import { hashFile } from '../system';
import { fetchWheels } from './fetch';
import type { PythonSession } from './session';
import { hostIsTarget } from './target';
import { toolOutput } from './uv/tool-output';

export interface PythonEnvironment {
  python: string;
  /** The folder to put first on PATH. */
  scripts: string;
  sitePackages: string;
}

/** A virtual environment of exactly these packages. It is stored, and shared by all jobs that lock the same ones. */
export async function createEnvironment(session: PythonSession, packages: LockedPackage[]): Promise<PythonEnvironment> {
  const { store, target } = session;
  const interpreter = await requireInterpreter(session);
  // The lock names the target's files. Another kind of host takes its own files of the same versions.
  const fromLock = packages.filter((locked) => hostIsTarget(target) || locked.path !== undefined || locked.direct);
  const pins = packages
    .filter((locked) => !fromLock.includes(locked))
    .map(({ name, version }) => `${name}==${version}`);
  const local = await fetchWheels(
    session,
    fromLock.filter((locked) => locked.path !== undefined),
    { toShip: false },
  );
  const key = JSON.stringify([interpreter, packages, pins, local.map((wheel) => hashFile(wheel.path))]);

  const folder = await memoFolder(store, 'environments', key, async (venv) => {
    const wheels = await fetchWheels(session, fromLock, { toShip: false });
    const list = path.join(venv, '..', 'requirements.txt');
    fs.writeFileSync(
      list,
      [...session.requirements.options, ...pins, ...wheels.map((wheel) => pathToFileURL(wheel.path).href)].join('\n'),
    );
    const uv = await session.uv();
    const steps = [
      ['venv', '--no-project', '--relocatable', '--python', interpreter, venv],
      [
        'pip',
        'install',
        '--compile-bytecode',
        '--python',
        venv,
        ...uv.indexFlags,
        ...(pins.length > 0 ? [] : ['--no-deps']),
        '-r',
        list,
      ],
    ];
    await withProgress(
      session.reporter,
      () => 'Making the Python environment',
      async () => {
        for (const step of steps) {
          const { failure, output } = await uv.run([...step, '--quiet']);
          if (failure)
            fail({
              code: 'python-build-failed',
              message: 'The locked packages cannot be installed on this machine',
              details: toolOutput(output || failure),
            });
        }
      },
    );
  });
  const windows = process.platform === 'win32';
  const scripts = path.join(folder, windows ? 'Scripts' : 'bin');
  return {
    scripts,
    python: path.join(scripts, windows ? 'python.exe' : 'python'),
    sitePackages: path.join(folder, windows ? 'Lib' : `lib/python${target.version}`, 'site-packages'),
  };
}

/** Remembered, since finding it again takes longer than a warm run's whole preparation. */
async function requireInterpreter(session: PythonSession): Promise<string> {
  const { store, target, env } = session;
  const key = `${target.version} ${env.PATH}`;
  const remembered = readRecord(store, 'interpreters', key)?.toString();
  if (remembered && fs.existsSync(remembered)) return remembered;
  const interpreter =
    (await session.interpreter()) ??
    fail({
      code: 'python-missing',
      message: `The job is for Python ${target.version}, which is not installed here`,
      hint: `install it, as with \`uv python install ${target.version}\`; or set \`python.version\` to the cluster's`,
    });
  writeRecord(store, 'interpreters', key, interpreter);
  return interpreter;
}
