import { createReporter, type Reporter } from '../diagnostics';
import { openStore, type Store } from '../store';

/** The world outside a project. Tasks take it as a value, and read no global. */
export interface Context {
  env: NodeJS.ProcessEnv;
  store: Store;
  reporter: Reporter;
}

export function createContext(env: NodeJS.ProcessEnv, log: NodeJS.WriteStream): Context {
  return { env, store: openStore(env), reporter: createReporter(log, env) };
}
