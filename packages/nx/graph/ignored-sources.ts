import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { isInside, toPosix } from '../../system';
import type { Input } from '../../tasks';

/**
 * Nx hashes no file that git ignores, yet one such as `src/main/resources/tmp/x` goes into the output, and an edit
 * to it must not be a cache hit.
 */
export interface IgnoredSources {
  /** From Nx 24, an input can ask for ignored files too. */
  hashable: boolean;
  /** Before that, a project with such a file among its inputs cannot be cached. */
  existIn(inputs: Input[]): boolean;
}

export function findIgnoredSources(workspaceRoot: string, inputs: Input[]): IgnoredSources {
  if (nxMajor(workspaceRoot) >= 24 || inputs.length === 0) return { hashable: true, existIn: () => false };
  const relative = ({ path: file }: Input): string => toPosix(path.relative(workspaceRoot, file)) || '.';
  const paths = inputs.filter((input) => isInside(workspaceRoot, input.path)).map(relative);
  const listing = ['--literal-pathspecs', 'ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--'];
  const { stdout } = spawnSync('git', [...listing, ...paths], {
    cwd: workspaceRoot,
    encoding: 'utf8',
    windowsHide: true,
    maxBuffer: Infinity,
  });
  // With no git there is no output, and nothing is ignored.
  const files = ((stdout as string | null) ?? '').split('\0').filter((file) => file !== '');
  const holdsOne = (input: Input): boolean => {
    const prefix = relative(input) === '.' ? '' : `${relative(input)}/`;
    return files.some(
      (file) => `${file}/` === prefix || (file.startsWith(prefix) && input.counts(file.slice(prefix.length))),
    );
  };
  return { hashable: false, existIn: (own) => own.some(holdsOne) };
}

function nxMajor(workspaceRoot: string): number {
  // In a workspace without a package.json, Nx is installed beside the plugin.
  const load = createRequire(__filename);
  const { version } = load(load.resolve('nx/package.json', { paths: [workspaceRoot, __dirname] })) as {
    version: string;
  };
  return parseInt(version, 10);
}
