import { artifactKey, type ModulePattern } from '../../manifest';
import type { PomDependency } from '../model/pom';
import { toDependency, type Dependency } from './dependency';

interface Managed {
  version?: string;
  scope?: string;
  systemPath?: string;
  optional?: string;
  exclusions: ModulePattern[];
}

/** The project's own dependencyManagement. A library's counts only within its own POM. */
export type Management = ReadonlyMap<string, Managed>;

export interface ManagedDependency {
  dependency: Dependency;
  /** The version that was written, where management replaced it. */
  managedFrom?: string;
  /** A managed scope is final: it is not derived from the parent's. */
  scopeIsManaged: boolean;
}

/** Of entries with one key, the first that has a field supplies it. Exclusions add up. */
export function indexManagement(entries: PomDependency[]): Management {
  const index = new Map<string, Managed>();
  for (const entry of entries) {
    const key = artifactKey(toDependency(entry).coordinate);
    const earlier = index.get(key);
    index.set(key, {
      version: earlier?.version ?? (entry.version || undefined),
      scope: earlier?.scope ?? (entry.scope || undefined),
      systemPath: earlier?.systemPath ?? (entry.systemPath || undefined),
      optional: earlier?.optional ?? entry.optional,
      exclusions: [...(earlier?.exclusions ?? []), ...entry.exclusions],
    });
  }
  return index;
}

/** A direct dependency keeps its own version and scope, and takes only exclusions. */
export function manage(
  written: Dependency,
  management: Management,
  { direct, keepVersion }: { direct: boolean; keepVersion: boolean },
): ManagedDependency {
  const managed = management.get(artifactKey(written.coordinate));
  if (!managed) return { dependency: written, scopeIsManaged: false };
  const dependency = { ...written, exclusions: [...written.exclusions, ...managed.exclusions] };
  if (direct) return { dependency, scopeIsManaged: false };

  const version = keepVersion ? undefined : managed.version;
  const scope = managed.scope ?? written.scope;
  const local = scope === 'system' && (written.local || managed.systemPath !== undefined);
  // The edge has been selected by now, so this counts only if a relocation has it selected again.
  const optional = managed.optional === undefined ? written.optional : managed.optional.toLowerCase() === 'true';
  return {
    dependency: {
      ...dependency,
      scope,
      local,
      optional,
      coordinate: { ...written.coordinate, ...(version && { version }) },
    },
    managedFrom: version && written.coordinate.version,
    scopeIsManaged: managed.scope !== undefined,
  };
}
