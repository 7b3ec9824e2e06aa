import type { XmlElement } from '../xml';
import { InvalidPom } from './pom';

/**
 * The elements that Maven's reader knows. It rejects a POM that repeats one of them or puts markup inside a text
 * field, even in parts that have nothing to do with dependencies, and passes over all others unless it is strict.
 */
type Shape = 'text' | 'anything' | 'properties' | [item: string, Shape] | { [field: string]: Shape };

function texts(names: string): Record<string, Shape> {
  return Object.fromEntries(names.split(' ').map((name) => [name, 'text']));
}

const dependencies: Shape = [
  'dependency',
  {
    ...texts('groupId artifactId version type classifier scope systemPath optional'),
    exclusions: ['exclusion', texts('groupId artifactId')],
  },
];
const policy = texts('enabled updatePolicy checksumPolicy');
const repository = { ...texts('id name url layout uniqueVersion'), releases: policy, snapshots: policy };
const container = { inherited: 'text', configuration: 'anything' } as const;
const plugins: Shape = [
  'plugin',
  {
    ...texts('groupId artifactId version extensions'),
    ...container,
    dependencies,
    goals: 'anything',
    executions: ['execution', { ...texts('id phase'), ...container, goals: ['goal', 'text'] }],
  },
];
const resource: Shape = {
  ...texts('targetPath filtering directory'),
  includes: ['include', 'text'],
  excludes: ['exclude', 'text'],
};
const build: Record<string, Shape> = {
  ...texts('defaultGoal directory finalName'),
  resources: ['resource', resource],
  testResources: ['testResource', resource],
  filters: ['filter', 'text'],
  pluginManagement: { plugins },
  plugins,
};
const person: Record<string, Shape> = {
  ...texts('name email url organization organisation organizationUrl organisationUrl timezone'),
  roles: ['role', 'text'],
  properties: 'properties',
};
const body: Record<string, Shape> = {
  modules: ['module', 'text'],
  distributionManagement: {
    ...texts('downloadUrl status'),
    repository,
    snapshotRepository: repository,
    site: texts('id name url'),
    relocation: texts('groupId artifactId version message'),
  },
  properties: 'properties',
  dependencyManagement: { dependencies },
  dependencies,
  repositories: ['repository', repository],
  pluginRepositories: ['pluginRepository', repository],
  reports: 'anything',
  reporting: {
    ...texts('excludeDefaults outputDirectory'),
    plugins: ['plugin', { ...texts('groupId artifactId version'), ...container, reportSets: 'anything' }],
  },
};
const activation: Shape = {
  ...texts('activeByDefault jdk'),
  os: texts('name family arch version'),
  property: texts('name value'),
  file: texts('missing exists'),
};
const project: Shape = {
  ...texts('modelVersion groupId artifactId version packaging name description url inceptionYear'),
  ...body,
  parent: texts('groupId artifactId version relativePath'),
  organization: texts('name url'),
  organisation: texts('name url'),
  licenses: ['license', texts('name url distribution comments')],
  developers: ['developer', { id: 'text', ...person }],
  contributors: ['contributor', person],
  mailingLists: ['mailingList', { ...texts('name subscribe unsubscribe post archive'), otherArchives: 'anything' }],
  prerequisites: texts('maven'),
  scm: texts('connection developerConnection tag url'),
  issueManagement: texts('system url'),
  ciManagement: { ...texts('system url'), notifiers: 'anything' },
  build: {
    ...build,
    ...texts('sourceDirectory scriptSourceDirectory testSourceDirectory outputDirectory testOutputDirectory'),
    extensions: ['extension', texts('groupId artifactId version')],
  },
  profiles: ['profile', { id: 'text', activation, build, ...body }],
};

export function checkShape(element: XmlElement, strict: boolean, shape: Shape = project): void {
  if (shape === 'anything') return;
  if (shape === 'text') {
    if (element.children.length > 0) throw new InvalidPom(`<${element.name}> holds markup where text belongs`);
    return;
  }
  const seen = new Set<string>();
  for (const inner of element.children) {
    const innerShape = shapeOf(inner.name, shape);
    if (innerShape === undefined && strict)
      throw new InvalidPom(`<${inner.name}> does not belong in <${element.name}>`);
    if (innerShape === undefined) continue;
    const repeats = shape === 'properties' || Array.isArray(shape);
    if (!repeats && seen.has(inner.name)) throw new InvalidPom(`<${inner.name}> is repeated in <${element.name}>`);
    seen.add(inner.name);
    checkShape(inner, strict, innerShape);
  }
}

function shapeOf(name: string, parent: Exclude<Shape, 'text' | 'anything'>): Shape | undefined {
  if (parent === 'properties') return 'text';
  if (Array.isArray(parent)) return name === parent[0] ? parent[1] : undefined;
  return Object.hasOwn(parent, name) ? parent[name] : undefined;
}
