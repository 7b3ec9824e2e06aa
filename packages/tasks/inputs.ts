import * as path from 'node:path';
import { isProjectLitter } from '../python';
import { statIfPresent } from '../system';
import type { Project } from './project';
import { isPythonSource } from './python-project';
import { isSourceFile, SOURCE_FOLDERS } from './sources';

/** A file or folder whose content decides a project's output. */
export interface Input {
  /** Absolute. */
  path: string;
  isFolder: boolean;
  /** Folders below it that do not count, as globs. */
  except: string[];
  /** Whether a file below it, by its relative name, is one that a build reads. */
  counts(name: string): boolean;
}

const PYTHON_LITTER = ['**/__pycache__', '**/*.egg-info', '**/.venv', '**/.pytest_cache'];

/** All that a build reads, besides the manifest and the lock. */
export function inputsOf({ folder, python, main, poms }: Project): Input[] {
  const input = (file: string, except: string[] = [], counts: Input['counts'] = isSourceFile): Input => {
    return { path: file, isFolder: !statIfPresent(file)?.isFile(), except, counts };
  };
  const jvm = [
    ...Object.values(SOURCE_FOLDERS).map((name) => input(path.join(folder, name))),
    ...(main?.kind === 'sql' ? [input(main.file)] : []),
    ...poms.map(({ file }) => input(file)),
  ];
  if (!python) return jvm;

  const foreign = python.excluded.map((other) => path.relative(python.sourceFolder, other).replaceAll('\\', '/'));
  // A negation applies to all of a target's inputs, so it may not name a folder that another input needs.
  const unused = foreign.filter(
    (name) =>
      !/(^|\/)(java|scala|resources)$/.test(name) &&
      !python.archives.some(({ source }) => source === path.join(python.sourceFolder, name)),
  );
  return [
    ...jvm,
    input(
      python.sourceFolder,
      [...PYTHON_LITTER, ...unused],
      (name) => isPythonSource(name) && !foreign.some((other) => name.startsWith(`${other}/`)),
    ),
    ...python.files.map((file) => input(file, PYTHON_LITTER, isPythonSource)),
    ...python.archives.map(({ source }) => input(source)),
    ...[...new Set(python.requirements.inputs)].map((file) =>
      input(file, [...PYTHON_LITTER, 'build', 'dist'], (name) => !isProjectLitter(name)),
    ),
  ];
}
