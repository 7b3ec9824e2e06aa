import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { hashOf, readFileIfPresent, withScratchFolder, writeFileAtomically, statIfPresent } from '../system';

/**
 * Downloads and derived work, shared by every workspace and process of a user. Each entry appears by one rename
 * once it is whole and checked, so there are no locks, and an entry that exists can be trusted.
 */
export interface Store {
  root: string;
  /** Where entries are prepared: on the same disk, so that the rename is atomic. */
  scratch: string;
}

export interface StoredFile {
  path: string;
  sha256: string;
  size: number;
}

export function openStore(env: NodeJS.ProcessEnv): Store {
  const base = env.JOBPACK_CACHE ? path.resolve(env.JOBPACK_CACHE) : path.join(userCacheFolder(env), 'jobpack');
  const root = path.join(base, 'v1');
  return { root, scratch: path.join(root, 'tmp') };
}

function userCacheFolder(env: NodeJS.ProcessEnv): string {
  if (process.platform === 'win32') return env.LOCALAPPDATA || path.join(homedir(), 'AppData', 'Local');
  if (env.XDG_CACHE_HOME) return env.XDG_CACHE_HOME;
  return path.join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** A file is found by its hash. It keeps its name too, which compilers and stack traces print. */
export function findFile(store: Store, name: string, sha256: string, size?: number): StoredFile | undefined {
  const file = filePath(store, name, sha256);
  const stats = statIfPresent(file);
  return stats && stats.size === (size ?? stats.size) ? { path: file, sha256, size: stats.size } : undefined;
}

/** Moves a finished file from the scratch area into the store. */
export function addFile(store: Store, name: string, finished: StoredFile): StoredFile {
  const file = filePath(store, name, finished.sha256);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.renameSync(finished.path, file);
  return { path: file, sha256: finished.sha256, size: finished.size };
}

function filePath(store: Store, name: string, sha256: string): string {
  if (!/^[0-9a-f]{64}$/.test(sha256)) throw new Error(`Not a SHA-256 hash: ${sha256}`);
  const safeName = name.replace(/[^\w.+!-]|^\./g, '_').slice(-200);
  return path.join(store.root, 'files', sha256.slice(0, 2), sha256, safeName);
}

/** Records are small values under any key. The key is hashed, so no input can choose a path. */
export function readRecord(store: Store, kind: string, key: string): Buffer | undefined {
  return readFileIfPresent(recordPath(store, kind, key));
}

export function writeRecord(store: Store, kind: string, key: string, content: string | Uint8Array): void {
  writeFileAtomically(recordPath(store, kind, key), content);
}

export function recordPath(store: Store, kind: string, key: string): string {
  return path.join(store.root, kind, hashOf(key).slice(0, 40));
}

export function readJson(store: Store, kind: string, key: string): unknown {
  const stored = readRecord(store, kind, key);
  try {
    return stored && JSON.parse(stored.toString());
  } catch {
    // A power cut can leave a renamed file empty.
    return undefined;
  }
}

/** The stored result of `compute`, which must depend on nothing but what `key` names. */
export async function memoJson<T>(store: Store, kind: string, key: string, compute: () => Promise<T> | T): Promise<T> {
  const stored = readJson(store, kind, key);
  if (stored !== undefined) return stored as T;
  const value = await compute();
  writeRecord(store, kind, key, JSON.stringify(value));
  return value;
}

/** The stored folder that `build` fills, which must depend on nothing but what `key` names. Its parent is scratch. */
export async function memoFolder(
  store: Store,
  kind: string,
  key: string,
  build: (folder: string) => Promise<void> | void,
): Promise<string> {
  const target = recordPath(store, kind, key);
  if (fs.existsSync(target)) return target;
  await withScratchFolder(store.scratch, async (scratch) => {
    const folder = path.join(scratch, 'entry');
    fs.mkdirSync(folder);
    await build(folder);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    try {
      fs.renameSync(folder, target);
    } catch (error) {
      // Another process may have finished the same work first.
      if (!fs.existsSync(target)) throw error;
    }
  });
  return target;
}
