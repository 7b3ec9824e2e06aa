import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';

export const REPOSITORY_ROOT = path.join(__dirname, '..');

export type Files = Record<string, string | Uint8Array>;

const made: string[] = [];

/** A new folder outside the checkout, holding `files`. It is removed when the test file ends. */
export function temporaryFolder(files: Files = {}): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'jobpack-test-')));
  made.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
}

export function removeTemporaryFolders(): void {
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
