import type { Reporter } from '../diagnostics';
import type { Store } from '../store';
import { findInterpreter } from './interpreter';
import type { Requirements } from './requirements/requirement';
import type { PythonTarget } from './target';
import { openUv, type Uv } from './uv/uv';

export interface SessionOptions {
  projectFolder: string;
  target: PythonTarget;
  /** With the engine's own package among the provided. */
  requirements: Requirements;
  store: Store;
  env: NodeJS.ProcessEnv;
  reporter: Reporter;
}

/** One project's Python work in one task. Its tools start on first use, so a warm build needs no Python at all. */
export interface PythonSession extends SessionOptions {
  uv(): Promise<Uv>;
  /** An installed Python of the target's version, if there is one. */
  interpreter(): Promise<string | undefined>;
}

export function createSession(options: SessionOptions): PythonSession {
  let opened: Promise<Uv> | undefined;
  let found: Promise<string | undefined> | undefined;
  const uv = (): Promise<Uv> => (opened ??= openUv(options.projectFolder, options.store, options.env));
  const interpreter = (): Promise<string | undefined> =>
    (found ??= uv().then((tool) => findInterpreter(options.target.version, tool, options.env)));
  return { ...options, uv, interpreter };
}
