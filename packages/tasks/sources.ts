import * as path from 'node:path';
import { listFiles } from '../system';

export const SOURCE_FOLDERS = { java: 'src/main/java', resources: 'src/main/resources' } as const;

/** What file managers leave in any folder that they show. */
export const DESKTOP_LITTER = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** The folders whose files decide a project's output, from the workspace root. */
export function sourceFoldersOf({ root }: { root: string }): string[] {
  return Object.values(SOURCE_FOLDERS).map((folder) => path.posix.join(root, folder));
}

export function isSourceFile(name: string): boolean {
  return !DESKTOP_LITTER.test(name);
}

export function listSources(folder: string): string[] {
  return listFiles(folder).filter(isSourceFile);
}
