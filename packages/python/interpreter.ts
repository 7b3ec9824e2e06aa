import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { fail } from '../diagnostics';
import { findOnPath, runProgram } from '../system';
import type { Uv } from './uv/uv';

/** The Python whose pip fetches uv, and holds the user's index settings. */
export function findHostPython(env: NodeJS.ProcessEnv): string {
  return (
    findOnPath('python3', env) ??
    findOnPath('python', env) ??
    fail({ code: 'python-missing', message: 'No Python was found on PATH', hint: 'install Python 3, with pip' })
  );
}

/** An installed CPython of this minor version. None is downloaded. */
export async function findInterpreter(version: string, uv: Uv, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const found = await uv.run(['python', 'find', '--no-project', '--system', `cpython@${version}`]);
  if (!found.failure) return found.stdout.trim();
  // pyenv's shims answer only for the versions that are switched on.
  const versions = path.join(env.PYENV_ROOT ?? path.join(homedir(), '.pyenv'), 'versions');
  const names = fs.existsSync(versions)
    ? fs.readdirSync(versions).filter((name) => name.startsWith(`${version}.`))
    : [];
  for (const python of names.map((name) => path.join(versions, name, 'bin', 'python'))) {
    if (!(await runProgram(python, ['--version'], { env })).failure) return python;
  }
  return undefined;
}
