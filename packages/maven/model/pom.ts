import type { ModulePattern } from '../../manifest';

/** Names a POM. All of a module's classifiers and types share one. */
export interface PomId {
  group: string;
  artifact: string;
  version: string;
}

/** As written: a field that is absent is `undefined`, and only that is filled in by management. */
export interface PomDependency {
  group: string;
  artifact: string;
  version?: string;
  type: string;
  classifier?: string;
  scope?: string;
  systemPath?: string;
  optional?: string;
  exclusions: ModulePattern[];
}

export interface Repository {
  id: string;
  url: string;
  releases: boolean;
  snapshots: boolean;
  /** From the user's own files, and not from a downloaded POM. Only such a repository is sent credentials. */
  trusted: boolean;
  /** Central, where nothing has named it. */
  byDefault?: true;
}

export interface Activation {
  byDefault: boolean;
  jdk?: string;
  os?: { name?: string; family?: string; arch?: string; version?: string };
  property?: { name?: string; value?: string };
  file?: { exists?: string; missing?: string };
}

/** What both a project and a profile can hold. */
export interface PomBody {
  properties: ReadonlyMap<string, string>;
  dependencies: PomDependency[];
  management: PomDependency[];
  repositories: Repository[];
}

export interface Profile extends PomBody {
  id: string;
  activation?: Activation;
}

/** The part of Maven's model that decides dependencies. */
export interface Pom extends PomBody, Partial<PomId> {
  modelVersion?: string;
  packaging: string;
  name?: string;
  parent?: PomId;
  /** Its `relativePath`. Empty where the parent is not to be looked for on disk. */
  parentPath?: string;
  hasModules: boolean;
  profiles: Profile[];
  relocation?: Partial<PomId>;
}

/** Maven reads on without such a POM's dependencies. */
export class InvalidPom extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}

export function formatPomId({ group, artifact, version }: PomId): string {
  return `${group}:${artifact}:${version}`;
}

/** Identity within a POM. Unlike in the graph, `test-jar` differs here from a jar with the classifier `tests`. */
export function managementKey({ group, artifact, type, classifier }: PomDependency): string {
  return `${group}:${artifact}:${type}${classifier === undefined ? '' : `:${classifier}`}`;
}
