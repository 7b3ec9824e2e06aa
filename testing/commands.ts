import { spawn, spawnSync, type SpawnOptions } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';

export interface Outcome {
  code: number | null;
  /** Both streams, without colours. */
  output: string;
}

export interface Started {
  pid: number;
  output(): string;
  ended: Promise<Outcome>;
  /** Signals the whole process group, as a terminal does. */
  signal(signal: NodeJS.Signals): void;
}

/** Runs a command that has to succeed, and returns its standard output. */
export function run(command: string, args: string[], options: SpawnOptions = {}): string {
  const result = spawnSync(command, args, { ...options, encoding: 'utf8', maxBuffer: 1 << 30 });
  if (result.status === 0) return result.stdout;
  throw new Error(
    `${command} ${args.join(' ').slice(0, 500)} failed: ${result.error?.message ?? ''}\n${result.stdout}${result.stderr}`,
  );
}

export function start(command: string, args: string[], options: SpawnOptions = {}): Started {
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  let text = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (chunk: string) => (text += chunk));
  const output = (): string => stripVTControlCharacters(text);
  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ code, output: output() }));
  });
  const pid = child.pid ?? NaN;
  return { pid, output, ended, signal: (signal) => void (isAlive(-pid) && process.kill(-pid, signal)) };
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export async function waitUntil(
  what: () => string,
  condition: () => boolean | Promise<boolean>,
  seconds = 120,
): Promise<void> {
  for (const deadline = Date.now() + seconds * 1000; !(await condition()); await sleep(100)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what()}`);
  }
}
