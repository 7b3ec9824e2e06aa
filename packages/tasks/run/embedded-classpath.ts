import type { EmbeddedEngine } from '../../engines';
import { artifactFileName, artifactKey, formatCoordinate, matchesModule, type Coordinate } from '../../manifest';
import type { ResolutionRequest } from '../../maven';
import { findFile, memoJson } from '../../store';
import type { ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import { declaredLines } from '../lock/declarations';
import type { Project } from '../project';
import { requestedDependencies, withRepositories } from '../repositories';

interface Part {
  id: Coordinate;
  sha256: string;
}

/**
 * What a cluster's lib/ would hold for this job: its `provided` jars, the engine's parts, and all that either needs.
 * The lock alone is not enough, since a library that the job also bundles is not listed as provided there.
 */
export async function embeddedClasspath(
  project: Project,
  context: Context,
  embedded: EmbeddedEngine,
  provided: ClasspathEntry[],
): Promise<string[]> {
  const locked = provided.filter(
    ({ artifact }) => !embedded.replaces.some((pattern) => matchesModule(pattern, artifact.id)),
  );
  const key = [
    ...declaredLines(project),
    ...locked.map(({ sha256 }) => sha256),
    ...embedded.parts.map(formatCoordinate),
  ].join('\n');
  const parts = await memoJson(context.store, 'engine-parts', key, () =>
    resolveParts(project, context, embedded, locked),
  );

  const find = ({ id, sha256 }: Part): string | undefined =>
    findFile(context.store, artifactFileName(id), sha256)?.path;
  const paths = (parts.every(find) ? parts : await resolveParts(project, context, embedded, locked)).map(find);
  return [...embedded.jars, ...locked.map((entry) => entry.path), ...paths.filter((file) => file !== undefined)];
}

function resolveParts(
  project: Project,
  context: Context,
  embedded: EmbeddedEngine,
  locked: ClasspathEntry[],
): Promise<Part[]> {
  const lockedKeys = new Set(locked.map(({ artifact }) => artifactKey(artifact.id)));
  const dependencies: ResolutionRequest['dependencies'] = [
    ...requestedDependencies(project)
      .filter(
        ({ scope, coordinate }) =>
          scope === 'provided' && !embedded.replaces.some((pattern) => matchesModule(pattern, coordinate)),
      )
      .map((declared) => ({ ...declared, exclusions: [...declared.exclusions, ...embedded.replaces] })),
    // What a POM declares as provided is known from the lock.
    ...(project.poms.length === 0 ? [] : locked.filter(({ artifact }) => !artifact.via)).map(({ artifact }) => ({
      coordinate: artifact.id,
      scope: artifact.scope,
      exclusions: embedded.replaces,
    })),
    ...embedded.parts.map((coordinate) => ({ coordinate, scope: 'provided' as const, exclusions: [] })),
  ];
  if (dependencies.length === 0) return Promise.resolve([]);
  return withRepositories(project, context, [], async (repositories) => {
    const { artifacts } = await repositories.resolve({ dependencies });
    const wanted = artifacts.filter(
      ({ coordinate, onClasspath, scope }) =>
        onClasspath && scope !== 'system' && !lockedKeys.has(artifactKey(coordinate)),
    );
    const files = await repositories.download(wanted);
    return wanted.map(({ coordinate }, index) => ({ id: coordinate, sha256: files[index]?.sha256 ?? '' }));
  });
}
