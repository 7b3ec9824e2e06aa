import * as fs from 'node:fs';
import * as path from 'node:path';

export interface ProgramOptions {
  cwd?: string;
  /** The whole environment: nothing is inherited. */
  env: NodeJS.ProcessEnv;
  input?: string;
}

export interface ProgramResult {
  /** How it ended, if not well. */
  failure?: string;
  stdout: string;
  /** Both streams, as they came. */
  output: string;
}

interface Ending {
  failed: boolean;
  exitCode?: number;
  signal?: string;
  code?: string;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const GRACE_MILLISECONDS = 10_000;

/** Runs a tool to its end, with no shell. It is stopped if this process exits first. */
export async function runProgram(file: string, args: string[], options: ProgramOptions): Promise<ProgramResult> {
  const { execa } = await import('execa');
  const result = await execa(file, args, { input: '', ...options, extendEnv: false, all: true, reject: false });
  return { failure: describeFailure(file, result), stdout: result.stdout ?? '', output: result.all ?? '' };
}

/** Runs a program on the user's terminal. Ctrl-C stops it, and this waits until it has gone. */
export async function runAttached(file: string, args: string[], options: ProgramOptions): Promise<string | undefined> {
  const { execa } = await import('execa');
  const child = execa(file, args, {
    ...options,
    extendEnv: false,
    reject: false,
    buffer: false,
    stdin: 'inherit',
    forceKillAfterDelay: GRACE_MILLISECONDS,
  });
  // Nx records what passes through these two streams, and would miss what a child wrote to their descriptors.
  child.stdout.pipe(process.stdout, { end: false });
  child.stderr.pipe(process.stderr, { end: false });
  const stop = (): void => void child.kill();
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    const result = await child;
    return child.killed ? undefined : describeFailure(file, result);
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

function describeFailure(file: string, { failed, exitCode, signal, code }: Ending): string | undefined {
  if (!failed) return undefined;
  const name = path.basename(file);
  if (exitCode !== undefined) return `${name} exited with code ${exitCode}`;
  return signal ? `${name} was stopped by ${signal}` : `${name} could not be started (${code})`;
}

export function findOnPath(name: string, env: NodeJS.ProcessEnv): string | undefined {
  return (env.PATH ?? env.Path ?? '')
    .split(path.delimiter)
    .filter((folder) => folder !== '')
    .map((folder) => path.resolve(folder, process.platform === 'win32' ? `${name}.exe` : name))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
}
