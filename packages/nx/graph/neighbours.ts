import * as path from 'node:path';
import { parse } from 'jsonc-parser';
import { decodeText, readFileIfPresent } from '../../system';

interface NxFile {
  name?: unknown;
  targets?: Record<string, { executor?: string; command?: string } | undefined>;
}

interface PackageFile {
  name?: unknown;
  scripts?: Record<string, string>;
  nx?: NxFile & { includedScripts?: string[] };
}

/** What a project.json or package.json beside the manifest has already decided. */
export interface Neighbours {
  name?: string;
  /** Targets that say what to run. One that only sets, say, `dependsOn` adjusts ours. */
  ownTargets: string[];
}

export function readNeighbours(folder: string): Neighbours {
  const project = readJson<NxFile>(path.join(folder, 'project.json'));
  const npm = readJson<PackageFile>(path.join(folder, 'package.json'));
  const targets = [...Object.entries(project.targets ?? {}), ...Object.entries(npm.nx?.targets ?? {})];
  const isTheUsers = ([, target]: (typeof targets)[number]): boolean =>
    Boolean(target?.command ?? (target?.executor && !target.executor.startsWith('jobpack:')));
  return {
    name: [project.name, npm.nx?.name, npm.name].find(
      (name): name is string => typeof name === 'string' && name !== '',
    ),
    ownTargets: [
      ...targets.filter(isTheUsers).map(([name]) => name),
      ...(npm.nx?.includedScripts ?? Object.keys(npm.scripts ?? {})),
    ],
  };
}

function readJson<T extends object>(file: string): Partial<T> {
  const bytes = readFileIfPresent(file);
  // The parser is lenient: these files are Nx's, and so is any complaint about them.
  return (bytes && (parse(decodeText(bytes)) as Partial<T> | undefined)) ?? {};
}
