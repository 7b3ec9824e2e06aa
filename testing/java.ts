import * as fs from 'node:fs';
import * as path from 'node:path';
import { zipSync } from 'fflate';
import { listFiles } from '../packages/system';
import { run } from './commands';
import { temporaryFolder, type Files } from './folders';

/** Compiles sources, each a whole file's text, with the real javac. Returns the class files by name. */
export function compile(
  sources: string[],
  { classpath = [], release = 17 }: { classpath?: string[]; release?: number } = {},
): Record<string, Buffer> {
  const named = sources.map((source, index): [string, string] => {
    const type = /\b(?:class|interface|record|enum) (\S+?)[\s<({]/.exec(source)?.[1] ?? 'package-info';
    return [`src/${index}/${type}.java`, source];
  });
  const folder = temporaryFolder(Object.fromEntries(named));
  const flags = ['-J-XX:TieredStopAtLevel=1', '-g', '-encoding', 'UTF-8', '-proc:none', '--release', String(release)];
  run(
    'javac',
    [...flags, '-cp', classpath.join(path.delimiter) || 'none', '-d', 'out', ...named.map(([name]) => name)],
    { cwd: folder },
  );
  const out = path.join(folder, 'out');
  return Object.fromEntries(listFiles(out).map((name) => [name, fs.readFileSync(path.join(out, name))]));
}

/** A zip made by another library than ours. */
export function zipBytes(files: Files): Buffer {
  const entries = Object.entries(files).map(([name, content]): [string, Uint8Array] => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: '2020-01-01T12:00:00' }));
}

export function jarFile(files: Files, name = 'fixture.jar'): string {
  return path.join(temporaryFolder({ [name]: zipBytes(files) }), name);
}

export function java(...args: string[]): string {
  return run('java', ['-XX:TieredStopAtLevel=1', '-Dfile.encoding=UTF-8', '-Dstdout.encoding=UTF-8', ...args]).trim();
}
