import { formatBytes } from '../../diagnostics';
import type { Lock } from '../../manifest';
import { reportJar, type JarReport } from '../../shade';
import type { JobJar } from './build-jar';

export const REPORT_FILE = 'report.json';

const LARGEST_SHOWN = 3;

/** What went in, and what was dropped, merged or moved and why. */
export interface Report {
  jar?: JarReport & { leftOut: JobJar['leftOut'] };
  python?: { name: string; version: string; shipped: boolean; file?: string; sha256?: string }[];
}

export function buildReport(lock: Lock, jar: JobJar | undefined): Report {
  const python = lock.python.map(({ name, version, scope, file, sha256 }) => ({
    name,
    version,
    shipped: scope === 'compile',
    file,
    sha256,
  }));
  return {
    jar: jar && { ...reportJar(jar.shaded), leftOut: jar.leftOut },
    python: python.length > 0 ? python : undefined,
  };
}

/** Nothing where there are too few dependencies for the line to say anything. */
export function describeLargest({ jar }: Report): string | undefined {
  const dependencies = jar?.inputs.filter(({ sha256 }) => sha256) ?? [];
  if (dependencies.length < 2) return undefined;
  const largest = dependencies.sort((left, right) => right.bytes - left.bytes).slice(0, LARGEST_SHOWN);
  return `  largest: ${largest.map(({ id, bytes }) => `${id.split(':')[1]} ${formatBytes(bytes)}`).join(', ')}`;
}
