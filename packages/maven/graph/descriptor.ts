import type { ModelBuilder } from '../model/effective-pom';
import { formatPomId, InvalidPom, type PomId, type Repository } from '../model/pom';
import type { PomSource } from '../model/pom-source';
import { toDependency, type Dependency } from './dependency';

export type PomFault = { kind: 'missing' } | { kind: 'invalid'; reason: string; lost: string[] };

/** What a module's POM means for the graph. */
export interface Descriptor {
  /** Where the module is after relocation. */
  id: PomId;
  /** Its earlier names, if it moved. */
  relocatedFrom: PomId[];
  dependencies: Dependency[];
  repositories: Repository[];
  fault?: PomFault;
}

export type ReadDescriptor = (id: PomId, repositories: Repository[]) => Promise<Descriptor>;

export function createDescriptorReader(models: ModelBuilder, source: PomSource): ReadDescriptor {
  const byRepositories = new Map<string, Promise<Descriptor>>();

  async function read(id: PomId, repositories: Repository[], relocatedFrom: PomId[]): Promise<Descriptor> {
    const childless = (fault: PomFault): Descriptor => ({
      id,
      relocatedFrom,
      dependencies: [],
      repositories: [],
      fault,
    });
    try {
      if (relocatedFrom.some((earlier) => formatPomId(earlier) === formatPomId(id))) {
        return childless({ kind: 'invalid', reason: 'its relocations form a cycle', lost: [] });
      }
      const pom = await models.effectivePom(id, repositories);
      if (!pom) return childless({ kind: 'missing' });
      if (!pom.relocation) {
        return { id, relocatedFrom, dependencies: pom.dependencies.map(toDependency), repositories: pom.repositories };
      }
      const { group, artifact, version } = pom.relocation;
      const moved = { group: group || id.group, artifact: artifact || id.artifact, version: version || id.version };
      return await read(moved, repositories, [...relocatedFrom, id]);
    } catch (error) {
      if (!(error instanceof InvalidPom)) throw error;
      const lost = namedDependencies(await source.pom(id, repositories));
      return childless({ kind: 'invalid', reason: error.message, lost });
    }
  }

  return ({ group, artifact, version }, repositories) => {
    const id = { group, artifact, version };
    const key = `${formatPomId(id)} ${repositoriesKey(repositories)}`;
    const descriptor = byRepositories.get(key) ?? read(id, repositories, []);
    byRepositories.set(key, descriptor);
    return descriptor;
  };
}

export function repositoriesKey(repositories: Repository[]): string {
  return repositories.map(({ id, url, releases, snapshots }) => `${id}=${url},${releases},${snapshots}`).join(' ');
}

/** What an invalid POM meant to bring. It may not even be XML, so this only searches its text. */
function namedDependencies(bytes: Uint8Array | undefined): string[] {
  const text = new TextDecoder()
    .decode(bytes)
    .replace(/<!--[^]*?-->|<(dependencyManagement|build|profiles|exclusions)>[^]*?<\/\1>/g, '');
  return (text.match(/<dependency>[^]*?<\/dependency>/g) ?? [])
    .filter((entry) => !/<scope>\s*(test|provided)|<optional>\s*true/.test(entry))
    .map((entry) =>
      ['groupId', 'artifactId'].map((tag) => new RegExp(`<${tag}>\\s*([^<\\s]*)`).exec(entry)?.[1]).join(':'),
    );
}
