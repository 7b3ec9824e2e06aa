import * as path from 'node:path';
import type { Store } from '../../store';
import { isEnabled, runProgram, type ProgramResult } from '../../system';
import { findHostPython } from '../interpreter';
import { installUv } from './install-uv';
import { readPipSettings, toUvVariables } from './pip-settings';

export interface Uv {
  /** With pip's settings translated into it. */
  env: NodeJS.ProcessEnv;
  /** The flags that commands which use an index need. */
  indexFlags: string[];
  run(args: string[], env?: NodeJS.ProcessEnv): Promise<ProgramResult>;
}

/** uv runs in the project's folder, where it finds the user's uv.toml. */
export async function openUv(folder: string, store: Store, userEnv: NodeJS.ProcessEnv): Promise<Uv> {
  const python = findHostPython(userEnv);
  const reading = readPipSettings(python, userEnv);
  const [executable, pip] = await Promise.all([installUv(python, store, userEnv), reading]);
  const env = {
    ...userEnv,
    ...toUvVariables(pip, userEnv),
    UV_CACHE_DIR: path.join(store.root, 'uv-cache'),
    UV_PYTHON_DOWNLOADS: 'never',
    UV_NO_PROGRESS: 'true',
    UV_NO_WRAP: 'true',
    ...(isEnabled(userEnv.JOBPACK_OFFLINE) && { UV_OFFLINE: 'true' }),
  };
  return {
    env,
    indexFlags: isEnabled(pip.get('no-index')) ? ['--no-index'] : [],
    run: (args, more) => runProgram(executable, ['--color=never', ...args], { cwd: folder, env: { ...env, ...more } }),
  };
}
