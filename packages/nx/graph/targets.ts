import * as path from 'node:path';
import type { TargetConfiguration } from '@nx/devkit';
import { LOCK_FILE, MANIFEST_FILE } from '../../manifest';
import { hashOf } from '../../system';
import { foreignFiles, isLockCurrent, sourceFoldersOf, type Project } from '../../tasks';
import build from '../build-id.json';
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
  ];
  return Object.fromEntries(targets.filter(([name]) => !ownTargets.includes(name)));
}

function packageCaching(project: Project, ignored: IgnoredSources): TargetConfiguration {
  const folders = sourceFoldersOf(project);
  const sources = folders.map((folder) => `${toNxPath(project, folder)}/**/*`);
  return {
    // A build that rewrites the lock would be stored under the old lock's hash. And a cache hit replaces the output
    // folder without asking, so only the executor, which does ask, may touch one that holds another tool's files.
    cache: isLockCurrent(project) && foreignFiles(project).length === 0 && !ignored.existIn(folders),
    inputs: [
      `{projectRoot}/${MANIFEST_FILE}`,
      `{projectRoot}/${LOCK_FILE}`,
      ...sources,
      ...(ignored.hashable ? sources.map((fileset) => ({ fileset, includeIgnored: true })) : []),
      // Without this entry every change to any npm package would empty the cache.
      { externalDependencies: [] },
    ],
    outputs: [toNxPath(project, project.display(project.outputFolder))],
    // Nx hashes a target's options. The plugin counts by content, since builds from git share a version number.
    options: { fingerprint: hashOf(JSON.stringify([build.id, project.name])).slice(0, 16) },
  };
}

/** `file` is relative to the workspace root. */
function toNxPath({ root }: Project, file: string): string {
  const fromProject = path.posix.relative(`/${root}`, `/${file}`);
  return fromProject.startsWith('../') ? `{workspaceRoot}/${file}` : `{projectRoot}/${fromProject}`;
}
