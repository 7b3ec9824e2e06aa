import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail, JobpackError } from '../../diagnostics';
import {
  artifactFileName,
  artifactKey,
  formatCoordinate,
  moduleKey,
  type Coordinate,
  type DeclaredRepository,
} from '../../manifest';
import { addFile, createDownloader, findFile, readRecord, writeRecord, type Store, type StoredFile } from '../../store';
import { hashOf, isEnabled, readFileIfPresent, withScratchFolder } from '../../system';
import type { ResolutionRequest } from '../graph/resolution';
import type { LocalPom } from '../model/local-pom';
import { appendRepositories } from '../model/merge';
import type { Repository } from '../model/pom';
import type { PomSource } from '../model/pom-source';
import type { Target } from '../model/system-properties';
import { isSnapshot } from '../versions/snapshot';
import { centralRepository } from './central';
import { describeEndpoint, toEndpoints, type Endpoint } from './endpoints';
import { artifactPath, metadataPath } from './layout';
import { lookUp } from './lookup';
import { createMemory } from './memory';
import { parseMetadata, type Metadata } from './metadata';
import { createRemote } from './remote';
import { loadSettings } from './settings';

export interface ArtifactFile extends StoredFile {
  /** The timestamped version, for a snapshot that has one. */
  build?: string;
}

/** The resolver's window on real repositories, and the way from a coordinate to a file in the store. */
export interface RepositoryClient extends PomSource {
  /** A project's repositories in the order that they are asked: settings.xml's, its own, then Central. */
  repositoriesFor(declared: DeclaredRepository[]): Repository[];
  /** What the resolver needs to read these POMs as Maven would on this machine. */
  surround(chain: LocalPom[]): NonNullable<ResolutionRequest['pom']>;
  /** With `sha256`, only that content is accepted. */
  artifact(coordinate: Coordinate, repositories: Repository[], sha256?: string): Promise<ArtifactFile>;
  receivedBytes(): number;
  close(): Promise<void>;
}

export interface ClientOptions {
  store: Store;
  env: NodeJS.ProcessEnv;
  target: Target;
  /** The builds that snapshots are pinned to, by coordinate. */
  pinnedBuilds?: { id: Coordinate; build: string }[];
}

export function openRepositories({ store, env, target, pinnedBuilds = [] }: ClientOptions): RepositoryClient {
  const settings = loadSettings(env, target);
  const downloader = createDownloader(store, env);
  const remote = createRemote(downloader, settings);
  const context = { store, offline: isEnabled(env.JOBPACK_OFFLINE) };
  const smallFiles = new Map<string, Promise<Buffer | undefined>>();

  const mirrored = new WeakMap<Repository[], Endpoint[]>();

  function endpointsFor(version: string, repositories: Repository[]): Endpoint[] {
    const endpoints = mirrored.get(repositories) ?? toEndpoints(repositories, settings);
    mirrored.set(repositories, endpoints);
    return endpoints.filter((endpoint) => (isSnapshot(version) ? endpoint.snapshots : endpoint.releases));
  }

  /** Each POM and metadata file is read once in a run, however many paths lead to it. */
  function smallFile(endpoints: Endpoint[], name: string, file: string, changes: boolean): Promise<Buffer | undefined> {
    const once = (key: string, read: () => Promise<Buffer | undefined>): Promise<Buffer | undefined> =>
      smallFiles.get(key) ?? (smallFiles.set(key, read()).get(key) as Promise<Buffer | undefined>);
    const download = (endpoint: Endpoint, key: string): Promise<Buffer | undefined> =>
      once(key, async () => {
        const bytes = await remote.bytes(endpoint, file);
        if (bytes && !key.startsWith('file:')) writeRecord(store, 'maven-text', key, bytes);
        return bytes;
      });
    const recall = (key: string): Buffer | undefined => readRecord(store, 'maven-text', key);
    return once([file, ...endpoints.map(({ url }) => url)].join(' '), () =>
      lookUp(endpoints, { name, path: file, recall, download, changes }, context),
    );
  }

  async function metadataIn(
    endpoints: Endpoint[],
    name: string,
    file: string,
  ): Promise<{ endpoint: Endpoint; metadata: Metadata }[]> {
    const found = await Promise.all(
      endpoints.map(async (endpoint) => {
        // Old POMs name many repositories that are gone. One of the user's own that is down would change the answer.
        const bytes = await smallFile([endpoint], `The list of versions of ${name}`, file, true).catch(
          (error: unknown) => {
            if (!(error instanceof JobpackError) || (endpoint.trusted && !endpoint.blocked)) throw error;
          },
        );
        const metadata = bytes && parseMetadata(bytes);
        return metadata ? [{ endpoint, metadata }] : [];
      }),
    );
    return found.flat();
  }

  /** For a snapshot, the pinned build or else the newest, with the one repository that has that. */
  async function locate(
    coordinate: Coordinate,
    repositories: Repository[],
  ): Promise<{ endpoints: Endpoint[]; build: string }> {
    const endpoints = endpointsFor(coordinate.version, repositories);
    if (!coordinate.version.endsWith('SNAPSHOT')) return { endpoints, build: coordinate.version };
    const pins = pinnedBuilds.filter(
      ({ id }) => moduleKey(id) === moduleKey(coordinate) && id.version === coordinate.version,
    );
    // A POM is not locked itself, and follows its module's file.
    const pin = pins.find(({ id }) => artifactKey(id) === artifactKey(coordinate) || coordinate.extension === 'pom');
    if (pin) return { endpoints, build: pin.build };

    const listings = await metadataIn(endpoints, moduleKey(coordinate), metadataPath(coordinate, coordinate.version));
    const [newest] = listings
      .flatMap(({ endpoint, metadata }) =>
        [metadata.buildOf(coordinate) ?? []].flat().map((build) => ({ endpoint, ...build })),
      )
      .sort((left, right) => Number(right.updated) - Number(left.updated));
    return newest ? { endpoints: [newest.endpoint], build: newest.version } : { endpoints, build: coordinate.version };
  }

  /** A file that Maven has already downloaded serves, if the lock vouches for it. */
  async function adoptFromMaven(
    coordinate: Coordinate,
    build: string,
    sha256: string,
  ): Promise<StoredFile | undefined> {
    const file = path.join(settings.localRepository, artifactPath(coordinate, build));
    const bytes = fs.existsSync(file) ? readFileIfPresent(file) : undefined;
    if (!bytes || hashOf(bytes) !== sha256) return undefined;
    return withScratchFolder(store.scratch, (folder) => {
      const copy = path.join(folder, 'copy');
      fs.writeFileSync(copy, bytes);
      return addFile(store, artifactFileName(coordinate), { path: copy, sha256, size: bytes.length });
    });
  }

  async function artifact(coordinate: Coordinate, repositories: Repository[], sha256?: string): Promise<ArtifactFile> {
    const name = artifactFileName(coordinate);
    const { endpoints, build } = await locate(coordinate, repositories);
    const file = artifactPath(coordinate, build);
    const recall = (key: string): StoredFile | undefined => {
      const [hash, size] = readRecord(store, 'maven-hashes', key)?.toString().split(' ') ?? [];
      return size && hash && hash === (sha256 ?? hash) ? findFile(store, name, hash, Number(size)) : undefined;
    };
    const download = async (endpoint: Endpoint, key: string): Promise<StoredFile | undefined> => {
      const downloaded = await remote.file(endpoint, file, sha256);
      const stored = downloaded && addFile(store, name, downloaded);
      if (stored) writeRecord(store, 'maven-hashes', key, `${stored.sha256} ${stored.size}`);
      return stored;
    };
    const lookup = {
      name: formatCoordinate(coordinate),
      path: file,
      recall,
      download,
      changes: build.endsWith('SNAPSHOT'),
    };
    const stored =
      (sha256 === undefined ? undefined : await adoptFromMaven(coordinate, build, sha256)) ??
      (await lookUp(endpoints, lookup, context)) ??
      notFound(coordinate, endpoints);
    return { ...stored, build: build === coordinate.version ? undefined : build };
  }

  return {
    artifact,
    memory: createMemory(store, endpointsFor),
    async pom(id, repositories) {
      const coordinate = { ...id, classifier: '', extension: 'pom' };
      const { endpoints, build } = await locate(coordinate, repositories);
      return smallFile(
        endpoints,
        formatCoordinate(coordinate),
        artifactPath(coordinate, build),
        build.endsWith('SNAPSHOT'),
      );
    },
    async versions(module, repositories) {
      const endpoints = toEndpoints(repositories, settings).filter(({ releases, snapshots }) => releases || snapshots);
      const listings = await metadataIn(endpoints, moduleKey(module), metadataPath(module));
      const newestFirst = listings.toSorted(
        (left, right) => Number(right.metadata.updated) - Number(left.metadata.updated),
      );
      return {
        versions: listings.flatMap(({ endpoint, metadata }) =>
          metadata.versions.filter((version) => (isSnapshot(version) ? endpoint.snapshots : endpoint.releases)),
        ),
        latest: newestFirst.find(({ metadata }) => metadata.latest)?.metadata.latest,
        release: newestFirst.find(({ endpoint, metadata }) => endpoint.releases && metadata.release)?.metadata.release,
      };
    },
    repositoriesFor(declared) {
      const own = declared.map(({ id, url }) => ({ id, url, releases: true, snapshots: true, trusted: true }));
      return appendRepositories(settings.repositories, [...own, centralRepository()]);
    },
    surround: (files) => ({
      files,
      chain: files.map(({ pom }) => pom),
      basedir: path.dirname(files[0]?.file ?? ''),
      fileExists: fs.existsSync,
      variables: new Map(Object.entries(env).map(([name, value]) => [`env.${name}`, value ?? ''])),
      settingsProfiles: settings.profiles,
      namedProfiles: settings.namedProfiles,
    }),
    receivedBytes: () => downloader.receivedBytes(),
    close: () => downloader.close(),
  };
}

function notFound(coordinate: Coordinate, endpoints: Endpoint[]): never {
  return fail({
    code: 'not-found',
    message: `No repository has ${formatCoordinate(coordinate)}`,
    details: endpoints.map((endpoint) => ({ text: `looked in ${describeEndpoint(endpoint)}` })),
    hint:
      endpoints.length === 0
        ? 'Central has no snapshots: add the repository that has it to `repositories`'
        : 'check the name and the version, or add the repository that has it to `repositories`',
  });
}
