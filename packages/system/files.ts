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

/** The files below a folder, as `/`-separated relative paths in an order that no locale or file system changes. */
export function listFiles(folder: string): string[] {
  const files: string[] = [];
  const visit = (prefix: string, ancestors: string[]): void => {
    const real = fs.realpathSync.native(path.join(folder, prefix));
    if (ancestors.includes(real)) return;
    for (const entry of fs.readdirSync(real, { withFileTypes: true })) {
      // Editors leave dangling links as lock files.
      const kind = entry.isSymbolicLink() ? fs.statSync(path.join(real, entry.name), { throwIfNoEntry: false }) : entry;
      if (kind?.isDirectory()) visit(`${prefix}${entry.name}/`, [...ancestors, real]);
      else if (kind?.isFile()) files.push(prefix + entry.name);
    }
  };
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) visit('', []);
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
