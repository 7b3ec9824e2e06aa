import type { CheckCode, Code } from './codes';

export interface Location {
  /** Relative to the workspace root, with `/`, for files inside the workspace. */
  file: string;
  line?: number;
  column?: number;
}

/** One line under a diagnostic's message: a place, a link in a chain of dependencies, or a tool's own words. */
export interface Detail {
  location?: Location;
  text: string;
}

export interface Diagnostic {
  code: Code;
  message: string;
  details?: Detail[];
  hint?: string;
}

/** What a check found, with the weight that it has unless the manifest says otherwise. */
export interface Finding extends Diagnostic {
  code: CheckCode;
  level: 'error' | 'warn';
}

/** Faults that the user can mend. A programmer's mistake stays a plain `Error`, and keeps its stack trace. */
export class JobpackError extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join('\n'));
    this.name = 'JobpackError';
  }
}

export function fail(diagnostic: Diagnostic): never {
  throw new JobpackError([diagnostic]);
}

/** Adds what a caller knows, such as who asked for a file, to a fault raised further down. */
export function withContext(error: unknown, extend: (diagnostic: Diagnostic) => Diagnostic): unknown {
  return error instanceof JobpackError ? new JobpackError(error.diagnostics.map(extend)) : error;
}

/** Like `Promise.all`, but waits for every task, so that the faults of one step are shown together. */
export async function allOrFail<T>(tasks: Promise<T>[]): Promise<T[]> {
  const values: T[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const outcome of await Promise.allSettled(tasks)) {
    if (outcome.status === 'fulfilled') values.push(outcome.value);
    else if (outcome.reason instanceof JobpackError) diagnostics.push(...outcome.reason.diagnostics);
    else throw outcome.reason;
  }
  if (diagnostics.length > 0) throw new JobpackError(diagnostics);
  return values;
}

/** A chain of dependencies: one line for the declaration, and one for each step below it. */
export function chainDetails(names: string[], location: Location | undefined): Detail[] {
  return names.map((name, depth) =>
    depth === 0 ? { location, text: name } : { text: `${'  '.repeat(depth)}needs ${name}` },
  );
}

/** Runs every step, so that their faults are shown together. */
export function collectFaults<T>(steps: (() => T)[]): T[] {
  const diagnostics: Diagnostic[] = [];
  const values = steps.flatMap((step) => {
    try {
      return [step()];
    } catch (error) {
      if (!(error instanceof JobpackError)) throw error;
      diagnostics.push(...error.diagnostics);
      return [];
    }
  });
  if (diagnostics.length > 0) throw new JobpackError(diagnostics);
  return values;
}
