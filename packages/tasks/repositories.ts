import { allOrFail, formatBytes, formatCount, withContext, withProgress, type Detail } from '../diagnostics';
import { artifactKey, type Coordinate, type LockedArtifact } from '../manifest';
import {
  findRepositories,
  openRepositories,
  resolve,
  type ArtifactFile,
  type Repository,
  type RepositoryClient,
  type Resolution,
  type ResolutionRequest,
} from '../maven';
import type { Context } from './context';
import { targetOf } from './lock/declarations';
import type { Project } from './project';

export interface WantedFile {
  coordinate: Coordinate;
  /** Default: the project's. */
  repositories?: Repository[];
  sha256?: string;
  /** Who asked for it. */
  chain: Detail[];
}

/** A project's Maven repositories, with progress and with faults explained in the project's terms. */
export interface Repositories {
  /** Resolves the project, or a variation on it. */
  resolve(changes?: Partial<ResolutionRequest>): Promise<Resolution>;
  download(files: WantedFile[]): Promise<ArtifactFile[]>;
}

/** `pinned` holds the entries of an earlier lock whose ranges and snapshots are to stay where they are. */
export async function withRepositories<T>(
  project: Project,
  context: Context,
  pinned: LockedArtifact[],
  work: (repositories: Repositories) => Promise<T>,
): Promise<T> {
  const client = openRepositories({
    store: context.store,
    env: context.env,
    target: targetOf(project),
    pinnedBuilds: pinned.flatMap(({ id, build }) => (build ? [{ id, build }] : [])),
  });
  const request = requestFor(project, client, pinned);
  try {
    return await work({
      resolve(changes) {
        const poms = new Set<string>();
        const pom: RepositoryClient['pom'] = (id, repositories) => {
          poms.add(`${id.group}:${id.artifact}:${id.version}`);
          return client.pom(id, repositories);
        };
        const describe = (): string => `Resolving dependencies: ${formatCount(poms.size, 'POM')}`;
        return withProgress(context.reporter, describe, () => resolve({ ...request, ...changes }, { ...client, pom }));
      },
      async download(files) {
        const own = files.every(({ repositories }) => repositories) ? [] : await findRepositories(request, client);
        let done = 0;
        const describe = (): string =>
          `Downloading: ${done} of ${files.length} files, ${formatBytes(client.receivedBytes())}`;
        const downloads = files.map((file) => download(file, client, own, project).finally(() => done++));
        return withProgress(context.reporter, describe, () => allOrFail(downloads));
      },
    });
  } finally {
    await client.close();
  }
}

export function requestedDependencies({ manifest, engine }: Project): ResolutionRequest['dependencies'] {
  return manifest.dependencies.map((declared) => ({
    ...declared,
    fallbackVersion: engine.defaultVersion(declared.coordinate),
  }));
}

function requestFor(project: Project, client: RepositoryClient, pinned: LockedArtifact[]): ResolutionRequest {
  const { boms, versions, repositories } = project.manifest;
  return {
    dependencies: requestedDependencies(project),
    boms,
    versions,
    repositories: client.repositoriesFor(repositories),
    pom: project.poms.length > 0 ? client.surround(project.poms) : undefined,
    target: targetOf(project),
    pins: new Map(pinned.toReversed().flatMap(({ id, range }) => (range ? [[artifactKey(id), id.version]] : []))),
  };
}

async function download(
  file: WantedFile,
  client: RepositoryClient,
  fallback: Repository[],
  project: Project,
): Promise<ArtifactFile> {
  try {
    return await client.artifact(file.coordinate, file.repositories ?? fallback, file.sha256);
  } catch (error) {
    throw withContext(error, (diagnostic) => ({
      ...diagnostic,
      details: [...file.chain, ...(diagnostic.details ?? [])],
      hint: (diagnostic.code === 'not-found' && project.engine.explainMissing(file.coordinate)) || diagnostic.hint,
    }));
  }
}
