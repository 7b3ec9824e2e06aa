import { child, childText, listed, parseXml, XmlError, type XmlElement } from '../xml';
import {
  InvalidPom,
  type Activation,
  type Pom,
  type PomBody,
  type PomDependency,
  type PomId,
  type Profile,
  type Repository,
} from './pom';
import { checkShape } from './pom-shape';

/** Maven reads the user's own POM strictly, and a downloaded one leniently. */
export function parsePom(bytes: Uint8Array, { strict } = { strict: false }): Pom {
  const project = readXml(bytes);
  checkShape(project, strict);
  const relocation = child(child(project, 'distributionManagement'), 'relocation');
  return {
    ...readId(project),
    ...readBody(project),
    modelVersion: childText(project, 'modelVersion'),
    packaging: childText(project, 'packaging') ?? 'jar',
    name: childText(project, 'name'),
    parent: readParent(project),
    parentPath: childText(child(project, 'parent'), 'relativePath'),
    hasModules: listed(project, 'modules', 'module').length > 0,
    profiles: readProfiles(project),
    relocation: relocation && readId(relocation),
  };
}

function readXml(bytes: Uint8Array): XmlElement {
  try {
    return parseXml(bytes);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new InvalidPom(`malformed XML: ${error.message}`, error.line);
  }
}

function readId(element: XmlElement): Partial<PomId> {
  return {
    group: childText(element, 'groupId'),
    artifact: childText(element, 'artifactId'),
    version: childText(element, 'version'),
  };
}

function readParent(project: XmlElement): PomId | undefined {
  const element = child(project, 'parent');
  if (!element) return undefined;
  const { group, artifact, version } = readId(element);
  if (!group || !artifact || !version) throw new InvalidPom('<parent> lacks its groupId, artifactId or version');
  if (group === childText(project, 'groupId') && artifact === childText(project, 'artifactId')) {
    throw new InvalidPom('it names itself as its parent');
  }
  return { group, artifact, version };
}

/** settings.xml writes its profiles in the same form. */
export function readProfiles(element: XmlElement): Profile[] {
  return listed(element, 'profiles', 'profile').map((profile) => ({
    ...readBody(profile),
    id: childText(profile, 'id') ?? 'default',
    activation: readActivation(child(profile, 'activation')),
  }));
}

function readBody(element: XmlElement): PomBody {
  return {
    properties: new Map(child(element, 'properties')?.children.map(({ name, text }) => [name, text])),
    dependencies: listed(element, 'dependencies', 'dependency').map(readDependency),
    management: listed(child(element, 'dependencyManagement'), 'dependencies', 'dependency').map(readDependency),
    repositories: listed(element, 'repositories', 'repository').map(readRepository),
  };
}

function readDependency(element: XmlElement): PomDependency {
  const { group = '', artifact = '', version } = readId(element);
  return {
    group,
    artifact,
    version,
    type: childText(element, 'type') ?? 'jar',
    classifier: childText(element, 'classifier'),
    scope: childText(element, 'scope'),
    systemPath: childText(element, 'systemPath'),
    optional: childText(element, 'optional'),
    exclusions: listed(element, 'exclusions', 'exclusion').map((exclusion) => {
      const { group = '', artifact = '' } = readId(exclusion);
      return { group, artifact };
    }),
  };
}

function readRepository(element: XmlElement): Repository {
  const enabled = (policy: string): boolean =>
    (childText(child(element, policy), 'enabled') ?? 'true').toLowerCase() === 'true';
  return {
    id: childText(element, 'id') ?? '',
    url: childText(element, 'url') ?? '',
    releases: enabled('releases'),
    snapshots: enabled('snapshots'),
    trusted: false,
  };
}

function readActivation(element: XmlElement | undefined): Activation | undefined {
  const fields = (name: string): Record<string, string> | undefined => {
    const condition = child(element, name);
    return condition && Object.fromEntries(condition.children.map((field) => [field.name, field.text]));
  };
  return (
    element && {
      byDefault: childText(element, 'activeByDefault')?.toLowerCase() === 'true',
      jdk: childText(element, 'jdk'),
      os: fields('os'),
      property: fields('property'),
      file: fields('file'),
    }
  );
}
