import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Command {
  file: string;
  args: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Untimed, before each run: the edit that the command answers. */
  before?: () => Promise<void> | void;
  /** Untimed, after each run. Throws if the command did not do its work. */
  after?: (output: string) => void;
  /** Whether it prints `seconds <number>` for the part that counts. */
  timesItself?: boolean;
}

export interface Measurement {
  seconds: number;
  megabytes: number;
}

export interface Comparison {
  work: string;
  peerName: string;
  ours: Measurement;
  peer: Measurement;
}

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

/** Warms both up, then alternates them, so that a change in the machine's load falls on both. Gives medians. */
export async function compare(work: string, peerName: string, ours: Command, peer: Command): Promise<Comparison> {
  const samples: [Measurement, Measurement][] = [];
  for (let round = 0; round <= ROUNDS; round++) samples.push([await measure(ours), await measure(peer)]);
  const medianOf = (side: 0 | 1): Measurement => {
    const median = (field: keyof Measurement): number =>
      samples
        .slice(1)
        .map((sample) => sample[side][field])
        .sort((left, right) => left - right)[Math.floor(ROUNDS / 2)] ?? NaN;
    return { seconds: median('seconds'), megabytes: median('megabytes') };
  };
  return { work, peerName, ours: medianOf(0), peer: medianOf(1) };
}

/** Wall time, and the peak of the resident memory of the command and its descendants together. */
export async function measure({ file, args, cwd, env, before, after, timesItself }: Command): Promise<Measurement> {
  await before?.();
  // As after a person's save: file watchers have heard of it.
  await sleep(300);
  const started = performance.now();
  const child = spawn(file, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (output += chunk.toString()));
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, residentKilobytes(child.pid ?? 0))), 25);
  const code = await new Promise((resolve) => child.on('close', resolve));
  const seconds = (performance.now() - started) / 1000;
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${file} ${args.join(' ')} failed:\n${output}`);
  after?.(output);
  return { seconds: timesItself ? Number(/seconds (\S+)/.exec(output)?.[1]) : seconds, megabytes: (peak * 1024) / 1e6 };
}

function residentKilobytes(pid: number): number {
  try {
    const own = Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    return children.reduce((total, child) => total + residentKilobytes(Number(child)), own);
  } catch {
    // It has just ended, or this is not Linux.
    return 0;
  }
}
