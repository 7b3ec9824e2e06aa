import { JobpackError } from '../diagnostics';
import { lockedGraph } from '../engines';
import { artifactFileName, formatCoordinate, type Lock, type LockedArtifact, type Scope } from '../manifest';
import { findFile, type StoredFile } from '../store';
import type { Context } from './context';
import type { Project } from './project';
import { withRepositories, type WantedFile } from './repositories';

export interface ClasspathEntry extends StoredFile {
  artifact: LockedArtifact;
}

/** The jars of the given scopes, in class path order, downloaded if the store lacks them. */
export function fetchClasspath(
  project: Project,
  context: Context,
  lock: Lock,
  scopes: Scope[],
): Promise<ClasspathEntry[]> {
  const artifacts = lock.maven.filter(
    ({ id, scope, classpath }) => scopes.includes(scope) && id.extension === 'jar' && classpath !== false,
  );
  return fetchLocked(project, context, lock, artifacts);
}

/** The jars that jobpack adds to the job. */
export function fetchTools(project: Project, context: Context, lock: Lock): Promise<ClasspathEntry[]> {
  return fetchLocked(project, context, lock, lock.tools);
}

async function fetchLocked(
  project: Project,
  context: Context,
  lock: Lock,
  artifacts: LockedArtifact[],
): Promise<ClasspathEntry[]> {
  const files = new Map(
    artifacts.map((artifact) => [
      artifact,
      findFile(context.store, artifactFileName(artifact.id), artifact.sha256 ?? '', artifact.size),
    ]),
  );
  const missing = artifacts.filter((artifact) => !files.get(artifact));
  const downloaded = missing.length === 0 ? [] : await downloadLocked(project, context, lock, missing);
  missing.forEach((artifact, index) => files.set(artifact, downloaded[index]));
  return artifacts.map((artifact) => ({ ...(files.get(artifact) as StoredFile), artifact }));
}

function downloadLocked(
  project: Project,
  context: Context,
  lock: Lock,
  missing: LockedArtifact[],
): Promise<StoredFile[]> {
  const graph = lockedGraph(lock.maven, project.manifest.dependencies);
  const wanted = missing.map((artifact): WantedFile => ({
    coordinate: artifact.id,
    sha256: artifact.sha256,
    chain: graph.chainTo(artifact),
  }));
  return withRepositories(project, context, lock.maven, async (repositories) => {
    try {
      return await repositories.download(wanted);
    } catch (error) {
      if (!(error instanceof JobpackError) || !error.diagnostics.some(({ code }) => code === 'not-found')) throw error;
      // A lock holds no address. A file from a repository that some POM names is found by reading the POMs again.
      const { artifacts } = await repositories.resolve();
      const places = new Map(
        artifacts.map((artifact) => [formatCoordinate(artifact.coordinate), artifact.repositories]),
      );
      return repositories.download(
        wanted.map((file) => ({ ...file, repositories: places.get(formatCoordinate(file.coordinate)) })),
      );
    }
  });
}
