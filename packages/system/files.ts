import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { errorCode } from '../diagnostics';

/** A reader sees the old content or the new, never a part, whenever this process dies. */
export function writeFileAtomically(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const temporary = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

export function readFileIfPresent(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** The files below a folder, as `/`-separated relative paths in an order that no locale or file system changes.
 * A folder that `keep` refuses is not entered. */
export function listFiles(folder: string, keep: (name: string) => boolean = () => true): string[] {
  const files: string[] = [];
  const visit = (prefix: string, ancestors: string[]): void => {
    const real = fs.realpathSync.native(path.join(folder, prefix));
    if (ancestors.includes(real)) return;
    for (const entry of fs.readdirSync(real, { withFileTypes: true })) {
      if (!keep(prefix + entry.name)) continue;
      // Editors leave dangling links as lock files.
      const kind = entry.isSymbolicLink() ? statIfPresent(path.join(real, entry.name)) : entry;
      if (kind?.isDirectory()) visit(`${prefix}${entry.name}/`, [...ancestors, real]);
      else if (kind?.isFile()) files.push(prefix + entry.name);
    }
  };
  if (statIfPresent(folder)?.isDirectory()) visit('', []);
  return files.sort();
}

export function toPosix(file: string): string {
  return file.split(path.sep).join('/');
}

/** Whether `file` is `folder` or lies below it. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The copy has a plain file's mode, whatever the original had. */
export function copyFile(source: string, target: string): void {
  fs.copyFileSync(source, target, fs.constants.COPYFILE_FICLONE);
  fs.chmodSync(target, 0o644);
}

/** Nothing for a path that leads nowhere, even through a file. */
export function statIfPresent(file: string): fs.Stats | undefined {
  return fs.existsSync(file) ? fs.statSync(file, { throwIfNoEntry: false }) : undefined;
}

export function readFileHead(file: string, length: number): Buffer {
  const descriptor = fs.openSync(file, 'r');
  try {
    const head = Buffer.alloc(length);
    return head.subarray(0, fs.readSync(descriptor, head));
  } finally {
    fs.closeSync(descriptor);
  }
}
