import { allOrFail, JobpackError, type Diagnostic, type Finding, type Location } from '../../diagnostics';
import { formatCoordinate, moduleKey, type Coordinate, type DeclaredArtifact } from '../../manifest';
import type { ModelBuilder } from '../model/effective-pom';
import { failInvalidPom } from '../model/local-pom';
import { appendMissing, applyManagement, collapseDuplicates } from '../model/merge';
import { InvalidPom, managementKey, type Pom, type PomDependency, type Repository } from '../model/pom';
import { toDependency, type Dependency } from './dependency';
import { describeChain, explainFailure } from './explain';
import type { RequestedDependency, ResolutionRequest } from './resolution';

/** The root of the graph. */
export interface ProjectModel {
  dependencies: Dependency[];
  /** Of each dependency. */
  locations: (Location | undefined)[];
  management: PomDependency[];
  repositories: Repository[];
  findings: Finding[];
}

export async function buildProjectModel(request: ResolutionRequest, models: ModelBuilder): Promise<ProjectModel> {
  const pom = await buildOwnPom(request, models);
  const repositories = pom?.repositories ?? request.repositories;
  const imported = await allOrFail(request.boms.map((bom) => importBom(bom, repositories, models)));
  // A later entry overrides an earlier one, with or without a BOM beside them.
  const explicit = collapseDuplicates(request.versions.map(({ coordinate }) => toPomDependency(coordinate)));
  const overrides = appendMissing(explicit, imported.flat());
  const management = overrides.length > 0 ? appendMissing(overrides, pom?.management ?? []) : (pom?.management ?? []);

  if (pom && request.dependencies.length === 0) {
    const locate = ({ artifact }: PomDependency): Location | undefined => {
      const places = request.pom?.files.map((file) => file.locate(artifact)) ?? [];
      return places.find(({ line }) => line) ?? places[0];
    };
    return {
      dependencies: pom.dependencies.map(toDependency),
      locations: pom.dependencies.map(locate),
      management,
      repositories,
      findings: [],
    };
  }
  const { declared, findings } = withoutDuplicates(request.dependencies);
  const written = declared.map(({ coordinate, scope, exclusions }) => ({
    ...toPomDependency(coordinate),
    scope,
    exclusions,
  }));
  const dependencies = applyManagement(written, management).map((dependency, index) =>
    toDependency({
      ...dependency,
      version: dependency.version ?? declared[index]?.fallbackVersion,
      systemPath: undefined,
    }),
  );
  const unversioned = declared.filter((_, index) => dependencies[index]?.coordinate.version === '');
  if (unversioned.length > 0) throw new JobpackError(unversioned.map(explainMissingVersion));

  const locations = declared.map(({ location }) => location);
  return { dependencies, locations, management, repositories, findings };
}

export async function buildOwnPom(
  { pom, repositories }: ResolutionRequest,
  models: ModelBuilder,
): Promise<Pom | undefined> {
  try {
    return pom && (await models.ownPom(pom, repositories));
  } catch (error) {
    const location = pom?.files[0]?.locate() ?? { file: 'pom.xml' };
    if (error instanceof InvalidPom) failInvalidPom(error, location);
    throw new JobpackError(explainFailure(error, [{ location, text: '' }]));
  }
}

async function importBom(
  { coordinate, location }: DeclaredArtifact,
  repositories: Repository[],
  models: ModelBuilder,
): Promise<PomDependency[]> {
  try {
    return await models.importBom(coordinate, repositories);
  } catch (error) {
    throw new JobpackError(explainFailure(error, describeChain([coordinate], location)));
  }
}

function toPomDependency({ group, artifact, version, classifier, extension }: Coordinate): PomDependency {
  return {
    group,
    artifact,
    version: version || undefined,
    type: extension,
    classifier: classifier || undefined,
    exclusions: [],
  };
}

function withoutDuplicates(dependencies: RequestedDependency[]): {
  declared: RequestedDependency[];
  findings: Finding[];
} {
  const byKey = new Map<string, RequestedDependency>();
  const findings: Finding[] = [];
  for (const dependency of dependencies) {
    const key = managementKey(toPomDependency(dependency.coordinate));
    const earlier = byKey.get(key);
    byKey.set(key, dependency);
    if (!earlier?.location || earlier.location.file !== dependency.location?.file) continue;
    findings.push({
      code: 'duplicate-dependency',
      level: 'warn',
      message: `${moduleKey(dependency.coordinate)} is listed twice, and only the last entry counts`,
      details: [earlier, dependency].map(({ coordinate, scope, location }) => {
        return { location, text: `${formatCoordinate(coordinate)} (${scope})` };
      }),
      hint: 'remove one of them',
    });
  }
  return { declared: [...byKey.values()], findings };
}

function explainMissingVersion({ coordinate, location }: RequestedDependency): Diagnostic {
  return {
    code: 'version-missing',
    message: `${moduleKey(coordinate)} has no version`,
    details: describeChain([coordinate], location),
    hint: `write ${moduleKey(coordinate)}:<version>, or give it one through \`versions\` or \`boms\``,
  };
}
