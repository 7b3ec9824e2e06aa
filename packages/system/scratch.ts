import * as fs from 'node:fs';
import * as path from 'node:path';

const PREFIX = '.scratch-';
/** Far longer than any step takes. Process ids cannot tell, since containers share stores but not ids. */
const ABANDONED_AFTER_MILLISECONDS = 24 * 60 * 60 * 1000;

/** Makes a private folder in `parent`, and clears away those that killed processes left there. */
export function createScratchFolder(parent: string): string {
  fs.mkdirSync(parent, { recursive: true });
  for (const name of fs.readdirSync(parent)) {
    const stats = name.startsWith(PREFIX) && fs.statSync(path.join(parent, name), { throwIfNoEntry: false });
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MILLISECONDS) remove(path.join(parent, name));
  }
  return fs.mkdtempSync(path.join(parent, PREFIX));
}

export async function withScratchFolder<T>(parent: string, work: (folder: string) => Promise<T> | T): Promise<T> {
  const folder = createScratchFolder(parent);
  // Nx ends an interrupted executor with process.exit, which runs no `finally`.
  const cleanUp = (): void => remove(folder);
  process.once('exit', cleanUp);
  try {
    return await work(folder);
  } finally {
    process.off('exit', cleanUp);
    cleanUp();
  }
}

function remove(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
