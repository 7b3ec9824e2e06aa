import { managementKey, type Pom, type PomBody, type PomDependency, type Repository } from './pom';

/** Of entries with one key, the last is kept, in the place of the first. */
export function collapseDuplicates(dependencies: PomDependency[]): PomDependency[] {
  return [...byKey(dependencies).values()];
}

export function injectProfile(pom: Pom, profile: PomBody): Pom {
  const override = (own: PomDependency[], added: PomDependency[]): PomDependency[] =>
    added.length === 0 ? own : collapseDuplicates([...own, ...added]);
  return {
    ...pom,
    properties: new Map([...pom.properties, ...profile.properties]),
    dependencies: override(pom.dependencies, profile.dependencies),
    management: override(pom.management, profile.management),
    repositories: appendRepositories(profile.repositories, pom.repositories),
  };
}

/** Keys are compared before interpolation, and a child's entry replaces its parent's whole. */
export function inherit(child: Pom, parent: Pom): Pom {
  return {
    ...child,
    group: child.group ?? parent.group,
    version: child.version ?? parent.version,
    properties: new Map([...parent.properties, ...child.properties]),
    dependencies: appendMissing(child.dependencies, parent.dependencies),
    management: appendMissing(child.management, parent.management),
    repositories: appendRepositories(child.repositories, parent.repositories),
  };
}

/** Duplicates in `own` stay when there is nothing to add, and Maven then takes the first instead of the last. */
export function appendMissing(own: PomDependency[], added: PomDependency[]): PomDependency[] {
  if (added.length === 0) return own;
  const merged = byKey(own);
  for (const dependency of added) {
    const key = managementKey(dependency);
    if (!merged.has(key)) merged.set(key, dependency);
  }
  return [...merged.values()];
}

/** An id that is already present wins. Returns `present` itself when nothing is new. */
export function appendRepositories(present: Repository[], added: Repository[]): Repository[] {
  return added.reduce(
    (merged, repository) => (merged.some(({ id }) => id === repository.id) ? merged : [...merged, repository]),
    present,
  );
}

/** Puts a project's own repositories before the default one, which one of them may replace. */
export function withOwnRepositories(present: Repository[], own: Repository[]): Repository[] {
  return appendRepositories(
    present.filter(({ byDefault }) => !byDefault),
    [...own, ...present],
  );
}

/** Fills in what a POM's own dependencies leave out. `optional` is never copied. */
export function applyManagement(dependencies: PomDependency[], management: PomDependency[]): PomDependency[] {
  const filled = dependencies.map((dependency) => ({ ...dependency }));
  const targets = byKey(filled);
  for (const managed of targets.size === 0 ? [] : management) {
    const target = targets.get(managementKey(managed));
    if (!target) continue;
    target.version ??= managed.version;
    target.scope ??= managed.scope;
    target.systemPath ??= managed.systemPath;
    if (target.exclusions.length === 0) target.exclusions = managed.exclusions;
  }
  return filled;
}

function byKey(dependencies: PomDependency[]): Map<string, PomDependency> {
  return new Map(dependencies.map((dependency) => [managementKey(dependency), dependency]));
}
