import * as fs from 'node:fs';
import * as path from 'node:path';
import { hashFile, hashOf, listFiles, statIfPresent } from '../system';

/** What running or building Python code leaves beside it. It differs from machine to machine. */
export function isPythonLitter(name: string): boolean {
  return /(^|\/)(__pycache__|[^/]+\.egg-info|\.(pytest|mypy|ruff)_cache|\.?venv|\.ipynb_checkpoints)(\/|$)|\.py[co]$/.test(
    name,
  );
}

/** For names relative to the folder of a whole project, which holds its tools' folders too. */
export function isProjectLitter(name: string): boolean {
  return isPythonLitter(name) || /^(build|dist|node_modules|\.git|\.nx|\.tox)(\/|$)|^jobpack\.(yaml|lock)$/.test(name);
}

export function listProjectFiles(folder: string): string[] {
  return listFiles(folder, (name) => !isProjectLitter(name));
}

export function hashProjectFolder(folder: string): string {
  return hashOf(
    listProjectFiles(folder)
      .map((name) => `${name} ${hashFile(path.join(folder, name))}`)
      .join('\n'),
  );
}

/** Setuptools leaves an egg-info folder in any project that it is asked about. This removes the ones that are new. */
export async function withoutNewEggInfo<T>(folders: string[], work: () => Promise<T>): Promise<T> {
  const find = (): string[] =>
    folders
      .flatMap((folder) => [folder, path.join(folder, 'src')])
      .filter((folder) => statIfPresent(folder)?.isDirectory())
      .flatMap((folder) =>
        fs
          .readdirSync(folder)
          .filter((name) => name.endsWith('.egg-info'))
          .map((name) => path.join(folder, name)),
      );
  const before = find();
  try {
    return await work();
  } finally {
    for (const folder of find()) if (!before.includes(folder)) fs.rmSync(folder, { recursive: true, force: true });
  }
}
