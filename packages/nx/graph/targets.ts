import * as path from 'node:path';
import type { TargetConfiguration } from '@nx/devkit';
import { LOCK_FILE, MANIFEST_FILE } from '../../manifest';
import { hashOf } from '../../system';
import { foreignFiles, isLockCurrent, SOURCE_FOLDERS, type Project } from '../../tasks';
import build from '../build-id.json';
import { executorOf, type TargetKind } from './plugin-options';

/** `project` is absent if its manifest is broken. Its targets then exist, uncached, and print what is wrong. */
export function inferTargets(
  project: Project | undefined,
  names: Record<TargetKind, string>,
  ownTargets: string[],
): Record<string, TargetConfiguration> {
  const target = (kind: TargetKind, description: string, more: TargetConfiguration): [string, TargetConfiguration] => [
    names[kind],
    { executor: executorOf(kind), cache: false, ...more, metadata: { description, technologies: ['java'] } },
  ];
  const targets = [
    target('package', 'Compile the job and write its jar', project ? packageCaching(project) : {}),
    target('run', 'Run the packaged job on this machine', {
      dependsOn: ownTargets.includes(names.package) ? [] : [names.package],
    }),
    target('lock', 'Resolve the dependencies and write jobpack.lock', {}),
  ];
  return Object.fromEntries(targets.filter(([name]) => !ownTargets.includes(name)));
}

function packageCaching(project: Project): TargetConfiguration {
  const sources = Object.values(SOURCE_FOLDERS).map((folder) => `{projectRoot}/${folder}/**/*`);
  const output = path.posix.normalize(project.manifest.output).replace(/\/$/, '');
  return {
    // A build that rewrites the lock would be stored under the old lock's hash. And a cache hit replaces the output
    // folder without asking, so only the executor, which does ask, may touch one that holds another tool's files.
    cache: isLockCurrent(project) && foreignFiles(project).length === 0,
    inputs: [
      `{projectRoot}/${MANIFEST_FILE}`,
      `{projectRoot}/${LOCK_FILE}`,
      ...sources,
      // Without this entry every change to any npm package would empty the cache.
      { externalDependencies: [] },
    ],
    outputs: [
      output.startsWith('..') ? `{workspaceRoot}/${project.display(project.outputFolder)}` : `{projectRoot}/${output}`,
    ],
    // Nx hashes a target's options. The plugin counts by content, since builds from git share a version number.
    options: { fingerprint: hashOf(JSON.stringify([build.id, project.name])).slice(0, 16) },
  };
}
