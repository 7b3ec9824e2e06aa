import * as fs from 'node:fs';
import * as path from 'node:path';
import { hashFile, hashOf } from '../../system';
import { tableOf, tablesOf, textOf, type Reader } from './reader';

export function isProjectFolder(folder: string): boolean {
  return ['pyproject.toml', 'setup.py'].some((name) => fs.existsSync(path.join(folder, name)));
}

/**
 * A digest of what decides a Python project's name and requirements, without running it. An edit to its code or to
 * a linter's settings leaves the digest, and so the lock, as it was.
 */
export function digestMetadata(reader: Reader, folder: string, visited = new Set<string>()): string {
  visited.add(folder);
  const file = path.join(folder, 'pyproject.toml');
  const pyproject = reader.toml(file, reader.optionalText(file) ?? '');
  const { name, version, dependencies, dynamic, 'optional-dependencies': extras } = tableOf(pyproject.project);
  const poetry = tableOf(pyproject, 'tool', 'poetry');
  const uv = tableOf(pyproject, 'tool', 'uv');
  const parts: unknown[] = [name, version, dependencies, extras, poetry.version, poetry.dependencies, uv.sources];

  if (pyproject.project === undefined || dynamic !== undefined) {
    const names = fs.readdirSync(folder).filter((entry) => /^(setup\.(py|cfg)|requirements.*\.(txt|in))$/.test(entry));
    parts.push(
      tableOf(pyproject, 'tool', 'setuptools').dynamic,
      ...names.sort().map((entry) => reader.optionalText(path.join(folder, entry))),
    );
  }
  const sources = [...Object.values(tableOf(uv.sources)), ...Object.values(tableOf(poetry.dependencies))];
  for (const relative of sources.flatMap(tablesOf).flatMap((source) => textOf(source.path) ?? [])) {
    const local = path.resolve(folder, relative);
    if (!visited.has(local) && fs.existsSync(local)) parts.push(digestLocal(reader, local, visited));
  }
  return hashOf(JSON.stringify(parts));
}

/** For a wheel, an sdist or a source folder that is to be shipped. */
export function digestLocal(reader: Reader, local: string, visited?: Set<string>): string {
  reader.result.inputs.push(local);
  return fs.statSync(local).isDirectory() ? digestMetadata(reader, local, visited) : hashFile(local);
}
