import { parseRange, isRange, versionsInRange } from '../versions/version-range';
import { interpolatePom, type Properties } from './interpolate';
import {
  appendMissing,
  appendRepositories,
  applyManagement,
  collapseDuplicates,
  inherit,
  injectProfile,
} from './merge';
import { parsePom } from './parse-pom';
import { formatPomId, InvalidPom, type Pom, type PomDependency, type PomId, type Repository } from './pom';
import type { PomSource } from './pom-source';
import { activePomProfiles } from './profiles';
import { validatePom } from './validate';

/** A parent or a BOM that no repository has. Unlike a dependency's own missing POM, this fails the build. */
export class UnresolvablePom extends Error {
  constructor(
    readonly id: PomId,
    readonly role: 'parent' | 'BOM',
    readonly repositories: Repository[],
  ) {
    super(`No repository has the ${role} ${formatPomId(id)}`);
  }
}

export interface ModelBuilder {
  /** A published POM with parents, profiles, properties, BOMs and management applied; nothing if it is missing. */
  effectivePom(id: PomId, repositories: Repository[]): Promise<Pom | undefined>;
  /** The managed entries that importing a BOM gives. */
  importBom(id: PomId, repositories: Repository[]): Promise<PomDependency[]>;
}

export function createModelBuilder(source: PomSource, system: Properties): ModelBuilder {
  // Only finished work is shared. Sharing promises would deadlock on BOMs that import each other.
  const parsedPoms = new WeakMap<Uint8Array, Pom>();
  const finished = new Map<string, Pom>();

  async function readPom(id: PomId, repositories: Repository[]): Promise<Pom | undefined> {
    const bytes = await source.pom(id, repositories);
    if (!bytes) return undefined;
    const pom = parsedPoms.get(bytes) ?? parsePom(bytes);
    parsedPoms.set(bytes, pom);
    return pom;
  }

  async function readParent(id: PomId, repositories: Repository[]): Promise<{ id: PomId; pom: Pom }> {
    const range = isRange(id.version) ? parseRange(id.version) : undefined;
    const bounded = range?.intervals.every(({ upper }) => upper);
    const listed = range && bounded ? versionsInRange(range, (await source.versions(id, repositories)).versions) : [];
    const version = isRange(id.version) ? listed.at(-1) : id.version;
    const pom = version && (await readPom({ ...id, version }, repositories));
    if (!pom) throw new UnresolvablePom(id, 'parent', repositories);
    return { id: { ...id, version }, pom };
  }

  /** The POM and its ancestors, each with its own active profiles, merged from the top down. */
  async function assemble(
    pom: Pom,
    repositories: Repository[],
    properties: Properties,
    descendants: string[],
  ): Promise<Pom> {
    const own = { ...pom, dependencies: collapseDuplicates(pom.dependencies) };
    const model = activePomProfiles(pom, { properties }).reduce(injectProfile, own);
    if (!pom.parent) return model;
    const key = formatPomId(pom.parent);
    if (descendants.includes(key)) throw new InvalidPom(`its parents form a cycle at ${key}`);

    const known = appendRepositories(repositories, model.repositories);
    const parent = await readParent(pom.parent, known);
    if (isRange(pom.parent.version) && (pom.version ?? '${').includes('${')) {
      throw new InvalidPom('its parent is a range, so its own version must be a constant');
    }
    const inherited = await assemble(parent.pom, known, properties, [...descendants, key]);
    if (parent.pom.packaging !== 'pom') throw new InvalidPom(`its parent ${key} is not of packaging pom`);
    return inherit({ ...model, parent: parent.id }, inherited);
  }

  async function build(id: PomId, repositories: Repository[], importers: string[]): Promise<Pom | undefined> {
    const key = formatPomId(id);
    const written = await readPom(id, repositories);
    if (!written || finished.has(key)) return written && finished.get(key);

    const properties = new Map([...system, ['packaging', written.packaging]]);
    const assembled = await assemble(written, repositories, properties, [key]);
    if (finished.has(key)) return finished.get(key);
    const pom = interpolatePom(assembled, system);
    const known = appendRepositories(repositories, pom.repositories);
    const management = await withImports(pom.management, known, [...importers, key]);
    const effective = { ...pom, management, dependencies: applyManagement(pom.dependencies, management) };
    validatePom(effective);
    finished.set(key, effective);
    return effective;
  }

  async function withImports(
    entries: PomDependency[],
    repositories: Repository[],
    importers: string[],
  ): Promise<PomDependency[]> {
    const isImport = ({ type, scope }: PomDependency): boolean => type === 'pom' && scope === 'import';
    const imports = entries.filter(isImport).map(({ group, artifact, version }) => {
      return importBom({ group, artifact, version: version ?? '' }, repositories, importers);
    });
    if (imports.length === 0) return entries;
    const outcomes = await Promise.allSettled(imports);
    const failures = outcomes.flatMap((outcome): unknown[] => (outcome.status === 'rejected' ? [outcome.reason] : []));
    // One BOM that is missing fails the build, even beside another that merely makes this POM invalid.
    if (failures.length > 0) throw failures.find((failure) => !(failure instanceof InvalidPom)) ?? failures[0];
    const explicit = collapseDuplicates(entries.filter((entry) => !isImport(entry)));
    return appendMissing(explicit, (await Promise.all(imports)).flat());
  }

  async function importBom(id: PomId, repositories: Repository[], importers: string[]): Promise<PomDependency[]> {
    const key = formatPomId(id);
    if (!id.group || !id.artifact || !id.version) throw new InvalidPom(`the BOM ${key} lacks part of its name`);
    if (importers.includes(key)) throw new InvalidPom(`BOMs import each other: ${[...importers, key].join(' -> ')}`);
    const bom = finished.get(key) ?? (await build(id, repositories, importers));
    if (!bom) throw new UnresolvablePom(id, 'BOM', repositories);
    return bom.management;
  }

  return {
    effectivePom: (id, repositories) => build(id, repositories, []),
    importBom: (id, repositories) => importBom(id, repositories, []),
  };
}
