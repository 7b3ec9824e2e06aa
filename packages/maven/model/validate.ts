import { InvalidPom, type Pom, type PomDependency } from './pom';

const ID = /^[\w.-]+$/;

/** The least that Maven asks of a dependency's effective POM. */
export function validatePom(pom: Pom): void {
  if (!pom.modelVersion) throw new InvalidPom('it has no <modelVersion>');
  if (!pom.version) throw new InvalidPom('it has no <version>');
  if (!pom.packaging) throw new InvalidPom('its <packaging> is empty');
  if (pom.hasModules && pom.packaging !== 'pom') throw new InvalidPom('it has modules, but its packaging is not pom');
  validateIds(pom);
  for (const managed of pom.management) validateEntry(managed);
  for (const dependency of pom.dependencies) {
    validateEntry(dependency);
    if (!dependency.version) throw new InvalidPom(`${dependency.group}:${dependency.artifact} has no version`);
    if (!dependency.type) throw new InvalidPom(`${dependency.group}:${dependency.artifact} has an empty type`);
  }
}

/** What Maven asks of the user's own POM besides. */
export function validateOwnPom({ group, artifact, version, dependencies }: Pom): void {
  if (version?.includes('${')) throw new InvalidPom(`its version ${version} has a property that is not set`);
  for (const dependency of dependencies) {
    const name = `${dependency.group}:${dependency.artifact}`;
    if (/[\\/:"<>|?*]|\$\{/.test(dependency.version ?? ''))
      throw new InvalidPom(`${name} has the version ${dependency.version}`);
    if (name === `${group}:${artifact}` && dependency.version === version && !dependency.classifier)
      throw new InvalidPom('it depends on itself');
  }
}

function validateIds({ group = '', artifact = '' }: Pick<Pom, 'group' | 'artifact'>): void {
  if (!ID.test(group) || !ID.test(artifact)) throw new InvalidPom(`${group}:${artifact} is not a valid id`);
}

function validateEntry(dependency: PomDependency): void {
  validateIds(dependency);
  const { group, artifact, scope, systemPath } = dependency;
  if (scope === 'system' && !systemPath?.startsWith('/')) {
    throw new InvalidPom(`${group}:${artifact} has system scope, but no absolute systemPath`);
  }
  if (scope !== 'system' && systemPath)
    throw new InvalidPom(`${group}:${artifact} has a systemPath outside system scope`);
}
