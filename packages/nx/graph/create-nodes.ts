import * as path from 'node:path';
import type { CreateNodesContext, CreateNodesResult } from '@nx/devkit';
import { explainSystemError, JobpackError } from '../../diagnostics';
import { MANIFEST_FILE, salvageName } from '../../manifest';
import { decodeText, readFileIfPresent } from '../../system';
import { inputsOf, loadProject, type Project } from '../../tasks';
import { findIgnoredSources } from './ignored-sources';
import { readNeighbours } from './neighbours';
import { targetNames, type PluginOptions } from './plugin-options';
import { assignNames } from './project-names';
import { inferTargets } from './targets';

type CreateNodes = (
  files: readonly string[],
  options: PluginOptions | undefined,
  context: CreateNodesContext,
) => [string, CreateNodesResult][];

/** Reads manifests and locks, and nothing else: no JVM, no network. */
export const createNodes: [string, CreateNodes] = [
  `**/${MANIFEST_FILE}`,
  (files, options, { workspaceRoot }) => {
    const found = files.toSorted().map((file) => {
      const root = path.posix.dirname(file);
      const neighbours = readNeighbours(path.join(workspaceRoot, root));
      const project = unlessFaulty(() => loadProject({ workspaceRoot, root, name: root, commandFor: String }));
      const written = project ? project.manifest.name : unlessFaulty(() => nameInBrokenManifest(workspaceRoot, file));
      return { file, root, project, ownTargets: neighbours.ownTargets, chosen: written ?? neighbours.name };
    });
    const names = assignNames(found, path.basename(workspaceRoot));
    const ignored = findIgnoredSources(
      workspaceRoot,
      found.flatMap(({ project }) => (project ? inputsOf(project) : [])),
    );

    return found.map(({ file, root, project, ownTargets, chosen }, index) => {
      const name = names[index] ?? root;
      // A project whose name went to another has to fail, so it gets no cache either.
      const usable = project && name === (chosen ?? name) ? { ...project, name } : undefined;
      const infer = (from?: Project): ReturnType<typeof inferTargets> =>
        inferTargets(from, targetNames(options), ownTargets, ignored);
      const projectType = project && project.manifest.main === undefined ? 'library' : 'application';
      return [
        file,
        { projects: { [root]: { name, projectType, targets: unlessFaulty(() => infer(usable)) ?? infer() } } },
      ];
    });
  },
];

function nameInBrokenManifest(workspaceRoot: string, file: string): string | undefined {
  const bytes = readFileIfPresent(path.join(workspaceRoot, file));
  return bytes && salvageName(decodeText(bytes));
}

/** A fault that the user can mend is reported when the project's own targets run, and never fails the graph. */
function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof JobpackError || explainSystemError(error)) return undefined;
    throw error;
  }
}
