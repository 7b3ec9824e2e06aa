import * as path from 'node:path';
import type { TargetConfiguration } from '@nx/devkit';
import { LOCK_FILE, MANIFEST_FILE } from '../../manifest';
import { BUILD_ID, hashOf, isInside } from '../../system';
import { foreignFiles, inputsOf, isLockCurrent, type Input, type Project } from '../../tasks';
import type { IgnoredSources } from './ignored-sources';
import { executorOf, type TargetKind } from './plugin-options';

/** `project` is absent if its manifest is broken. Its targets then exist, uncached, and print what is wrong. */
export function inferTargets(
  project: Project | undefined,
  names: Record<TargetKind, string>,
  ownTargets: string[],
  ignored: IgnoredSources,
): Record<string, TargetConfiguration> {
  const target = (kind: TargetKind, description: string, more: TargetConfiguration): [string, TargetConfiguration] => [
    names[kind],
    { executor: executorOf(kind), cache: false, ...more, metadata: { description, technologies: ['java'] } },
  ];
  const targets = [
    target('package', 'Compile the job and write its jar', project ? packageCaching(project, ignored) : {}),
    target('run', 'Run the packaged job on this machine', {
      dependsOn: ownTargets.includes(names.package) ? [] : [names.package],
    }),
    target('lock', 'Resolve the dependencies and write jobpack.lock', {}),
    target('deps', 'Show the dependency tree, or why something is in it', {}),
  ];
  return Object.fromEntries(targets.filter(([name]) => !ownTargets.includes(name)));
}

function packageCaching(project: Project, ignored: IgnoredSources): TargetConfiguration {
  const inputs = inputsOf(project);
  const hashable = inputs.filter((input) => isInside(project.workspaceRoot, input.path));
  const sources = [...new Set(hashable.flatMap((input) => toFilesets(project, input)))];
  const seesAllInputs = hashable.length === inputs.length && !ignored.existIn(inputs);
  return {
    // A build that rewrites the lock would be stored under the old lock's hash. And a cache hit replaces the output
    // folder without asking, so only the executor, which does ask, may touch one that holds another tool's files.
    cache: isLockCurrent(project) && foreignFiles(project).length === 0 && seesAllInputs,
    inputs: [
      `{projectRoot}/${MANIFEST_FILE}`,
      `{projectRoot}/${LOCK_FILE}`,
      ...sources,
      ...(ignored.hashable ? sources.map((fileset) => ({ fileset, includeIgnored: true })) : []),
      // Without this entry every change to any npm package would empty the cache.
      { externalDependencies: [] },
    ],
    outputs: [toNxPath(project, project.display(project.outputFolder))],
    // Nx hashes a target's options.
    options: { fingerprint: hashOf(JSON.stringify([BUILD_ID, project.name])).slice(0, 16) },
  };
}

function toFilesets(project: Project, { path: file, isFolder, except }: Input): string[] {
  const base = toNxPath(project, project.display(file));
  return isFolder ? [`${base}/**/*`, ...except.map((folder) => `!${base}/${folder}/**/*`)] : [base];
}

/** `file` is relative to the workspace root. */
function toNxPath({ root }: Project, file: string): string {
  const fromProject = path.posix.relative(`/${root}`, `/${file}`);
  return /^\.\.(\/|$)/.test(fromProject)
    ? path.posix.join('{workspaceRoot}', file)
    : path.posix.join('{projectRoot}', fromProject);
}
