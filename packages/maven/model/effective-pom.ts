import { parseRange, isRange, versionsInRange } from '../versions/version-range';
import { createInterpolator, interpolatePom, type Properties } from './interpolate';
import {
  appendMissing,
  appendRepositories,
  applyManagement,
  collapseDuplicates,
  inherit,
  injectProfile,
  withOwnRepositories,
} from './merge';
import { parsePom } from './parse-pom';
import {
  formatPomId,
  InvalidPom,
  type Pom,
  type PomDependency,
  type PomId,
  type Profile,
  type Repository,
} from './pom';
import type { PomSource } from './pom-source';
import { activePomProfiles, type ActivationContext } from './profiles';
import { validateOwnPom, validatePom } from './validate';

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

/** The user's own POM, and what Maven would know of its surroundings. */
export interface OwnPom {
  /** The POM, then those of its ancestors that are on disk. */
  chain: Pom[];
  basedir: string;
  fileExists(file: string): boolean;
  /** As `env.X`. They fill in expressions, but activate no profile: that would make the lock depend on the host. */
  variables: Properties;
  /** The active profiles of settings.xml, and the ids that it switches on. */
  settingsProfiles: Profile[];
  namedProfiles: string[];
}

/** Where to look, given the repositories that the POMs so far have named. */
type Search = (named: Repository[]) => Repository[];

/** The POMs whose imports have led here. */
interface Importers {
  keys: string[];
  /** The first one's. Maven lets a BOM's profiles see that, and not the BOM's own. */
  packaging?: string;
}

interface Lineage {
  activation: ActivationContext;
  /** Ancestors that need not be looked for, nearest first. */
  known: Pom[];
  descendants: string[];
}

/** What the graph needs of a published POM. */
export type PublishedPom = Pick<Pom, 'dependencies' | 'repositories' | 'relocation'>;

export interface ModelBuilder {
  /** The user's own POM, built in the same way. `repositories` are where to look besides those that it names. */
  ownPom(own: OwnPom, repositories: Repository[]): Promise<Pom>;
  /** A published POM with parents, profiles, properties, BOMs and management applied; nothing if it is missing. */
  effectivePom(id: PomId, repositories: Repository[]): Promise<PublishedPom | undefined>;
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
    search: Search,
    { activation, known, descendants }: Lineage,
    added: Profile[] = [],
  ): Promise<Pom> {
    const own = { ...pom, dependencies: collapseDuplicates(pom.dependencies) };
    const model = [...activePomProfiles(pom, activation), ...added].reduce(injectProfile, own);
    if (!pom.parent) return model;
    const key = formatPomId(pom.parent);
    if (descendants.includes(key)) throw new InvalidPom(`its parents form a cycle at ${key}`);

    const above: Search = (named) => search(appendRepositories(model.repositories, named));
    const [onDisk, ...rest] = known;
    const parent = onDisk ? { id: pom.parent, pom: onDisk } : await readParent(pom.parent, above([]));
    if (isRange(pom.parent.version) && (pom.version ?? '${').includes('${')) {
      throw new InvalidPom('its parent is a range, so its own version must be a constant');
    }
    const inherited = await assemble(parent.pom, above, {
      activation,
      known: rest,
      descendants: [...descendants, key],
    });
    if (parent.pom.packaging !== 'pom') throw new InvalidPom(`its parent ${key} is not of packaging pom`);
    return inherit({ ...model, parent: parent.id }, inherited);
  }

  async function complete(pom: Pom, search: Search, importers: Importers): Promise<Pom> {
    const management = await withImports(pom.management, search(pom.repositories), importers);
    const effective = { ...pom, management, dependencies: applyManagement(pom.dependencies, management) };
    validatePom(effective);
    return effective;
  }

  async function build(id: PomId, repositories: Repository[], importers: Importers): Promise<Pom | undefined> {
    const key = formatPomId(id);
    const written = await readPom(id, repositories);
    if (!written) return undefined;
    const packaging = importers.packaging ?? written.packaging;
    const known = (): Pom | undefined => finished.get(`${key} ${packaging}`);
    if (known()) return known();

    const search: Search = (named) => appendRepositories(repositories, named);
    const activation = { properties: new Map([...system, ['packaging', packaging]]) };
    const assembled = await assemble(written, search, { activation, known: [], descendants: [key] });
    const effective =
      known() ??
      (await complete(interpolatePom(assembled, system), search, { keys: [...importers.keys, key], packaging }));
    finished.set(`${key} ${packaging}`, effective);
    return effective;
  }

  async function ownPom(own: OwnPom, repositories: Repository[]): Promise<Pom> {
    const [written, ...known] = own.chain as [Pom, ...Pom[]];
    const { basedir, fileExists, settingsProfiles, namedProfiles: named } = own;
    const properties = new Map([
      ...system,
      ...settingsProfiles.flatMap((profile) => [...profile.properties]),
      ['packaging', written.packaging],
    ]);
    const everything = new Map([...system, ...own.variables]);
    const text = createInterpolator([(name) => written.properties.get(name), (name) => everything.get(name)]);
    // The user's own repositories come before Central, and may replace it.
    const search: Search = (own) =>
      withOwnRepositories(
        repositories,
        own.map((repository) => ({ ...repository, url: text(repository.url) })),
      );
    const lineage = { activation: { properties, basedir, fileExists, named }, known, descendants: [] };
    const added = settingsProfiles.map((profile) => ({ ...profile, repositories: [] }));
    const pom = interpolatePom(await assemble(written, search, lineage, added), everything, basedir);
    const effective = await complete(pom, search, { keys: [], packaging: written.packaging });
    validateOwnPom(effective);
    return { ...effective, repositories: search(pom.repositories) };
  }

  async function withImports(
    entries: PomDependency[],
    repositories: Repository[],
    importers: Importers,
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

  async function importBom(id: PomId, repositories: Repository[], importers: Importers): Promise<PomDependency[]> {
    const key = formatPomId(id);
    if (!id.group || !id.artifact || !id.version) throw new InvalidPom(`the BOM ${key} lacks part of its name`);
    if (importers.keys.includes(key))
      throw new InvalidPom(`BOMs import each other: ${[...importers.keys, key].join(' -> ')}`);
    const bom = await build(id, repositories, importers);
    if (!bom) throw new UnresolvablePom(id, 'BOM', repositories);
    return bom.management;
  }

  return {
    ownPom,
    async effectivePom(id, known) {
      const pom = await build(id, known, { keys: [] });
      return pom && { dependencies: pom.dependencies, repositories: pom.repositories, relocation: pom.relocation };
    },
    importBom: (id, repositories) => importBom(id, repositories, { keys: [], packaging: 'jar' }),
  };
}
