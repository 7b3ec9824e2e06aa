import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { isSourceFile } from '../../tasks';

/**
 * Nx hashes no file that git ignores, yet one such as `src/main/resources/tmp/x` goes into the jar, and an edit to it
 * must not be a cache hit.
 */
export interface IgnoredSources {
  /** From Nx 24, an input can ask for ignored files too. */
  hashable: boolean;
  /** Before that, a project with such a file in one of these folders cannot be cached. */
  existIn(folders: string[]): boolean;
}

/** Folders are relative to the workspace root. */
export function findIgnoredSources(workspaceRoot: string, folders: string[]): IgnoredSources {
  if (nxMajor(workspaceRoot) >= 24 || folders.length === 0) return { hashable: true, existIn: () => false };
  const listing = ['--literal-pathspecs', 'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--'];
  const { stdout } = spawnSync('git', [...listing, ...folders], {
    cwd: workspaceRoot,
    encoding: 'utf8',
    windowsHide: true,
  });
  // With no git there is no output, and nothing is ignored.
  const files = ((stdout as string | null) ?? '').split('\0').filter((file) => file !== '' && isSourceFile(file));
  return {
    hashable: false,
    existIn: (own) => files.some((file) => own.some((folder) => file.startsWith(`${folder}/`))),
  };
}

function nxMajor(workspaceRoot: string): number {
  // In a workspace without a package.json, Nx is installed beside the plugin.
  const load = createRequire(__filename);
  const { version } = load(load.resolve('nx/package.json', { paths: [workspaceRoot, __dirname] })) as {
    version: string;
  };
  return parseInt(version, 10);
}
