import { fail, JobpackError, type Detail } from '../../diagnostics';
import { artifactKey, moduleKey, type Coordinate, type Scope } from '../../manifest';
import { createModelBuilder } from '../model/effective-pom';
import type { PomSource } from '../model/pom-source';
import { systemProperties } from '../model/system-properties';
import { baseVersion } from '../versions/snapshot';
import { collect } from './collect';
import { createDescriptorReader } from './descriptor';
import type { CollectContext } from './edges';
import { describeChain, explainFailure, explainFault } from './explain';
import { indexManagement } from './management';
import type { Contender } from './nearest-wins';
import type { GraphNode } from './node';
import { buildProjectModel, type ProjectModel } from './project-model';
import type { Resolution, ResolutionRequest, ResolvedArtifact } from './resolution';
import { settleConflicts, UnsolvableConflict, type Verdict } from './settle';

type VerdictOf = (node: GraphNode) => Verdict | undefined;

const SCOPES: readonly string[] = ['compile', 'provided', 'runtime', 'test', 'system'] satisfies Scope[];

/** Maven 3.9.16's answer for a project. Pure: every file comes from `source`. */
export async function resolve(request: ResolutionRequest, source: PomSource): Promise<Resolution> {
  const models = createModelBuilder(source, systemProperties(request.target));
  const project = await buildProjectModel(request, models);
  const readDescriptor = createDescriptorReader(models, source);
  return resolveGraph(project, {
    source,
    readDescriptor,
    management: indexManagement(project.management),
    pins: request.pins,
  });
}

async function resolveGraph(project: ProjectModel, context: CollectContext): Promise<Resolution> {
  const { roots, failures } = await collect(project.dependencies, project.repositories, context);
  const diagnostics = failures.flatMap(({ error, chain, declaration }) =>
    explainFailure(error, describeChain(chain, project.locations[declaration])),
  );
  // One missing parent or one dead host is met on many paths.
  const distinct = diagnostics.filter(
    (next, index) => diagnostics.findIndex(({ message }) => message === next.message) === index,
  );
  if (distinct.length > 0) throw new JobpackError(distinct);

  try {
    return listWinners(roots, settleConflicts(roots), project);
  } catch (error) {
    if (!(error instanceof UnsolvableConflict)) throw error;
    // A pin is kept only while it fits: without it, the ranges may have another version in common.
    const contested = error.contenders.map(({ node }) => artifactKey(node.dependency.coordinate));
    const pins = new Map([...context.pins].filter(([key]) => !contested.includes(key)));
    return pins.size < context.pins.size ? resolveGraph(project, { ...context, pins }) : failUnsolvable(error, project);
  }
}

/** The class path's order is a pre-order walk of the tree of winners. */
function listWinners(roots: GraphNode[], verdictOf: VerdictOf, project: ProjectModel): Resolution {
  const artifacts: ResolvedArtifact[] = [];
  const findings = [...project.findings];
  const listed = new Set<GraphNode>();

  function visit(node: GraphNode): void {
    const verdict = verdictOf(node);
    if (verdict?.winner.node !== node || listed.has(node)) return;
    listed.add(node);
    const { coordinate, onClasspath } = node.dependency;
    const chain = chainTo(verdict.winner, verdictOf, project);
    const giver = scopeGiver(verdict)?.dependency.coordinate;
    artifacts.push({
      coordinate,
      // Maven keeps a scope that it does not know, and then puts the artifact on the test class path alone.
      scope: SCOPES.includes(verdict.scope) ? (verdict.scope as Scope) : 'test',
      onClasspath,
      via: giver && artifactKey(giver),
      floating: node.floating,
      repositories: node.repositories,
      chain,
    });
    if (node.fault) findings.push(explainFault(coordinate, node.fault, chain));
    node.children.forEach(visit);
  }

  roots.forEach(visit);
  return { artifacts, findings };
}

/** The parent on the path that decided the scope, which need not be the path that decided the version. */
function scopeGiver({ winner, scope, contenders }: Verdict): GraphNode | undefined {
  const direct = contenders.find(({ depth }) => depth === 1);
  return (direct ?? [winner, ...contenders].find(({ scopes }) => scopes.has(scope)) ?? winner).parent;
}

function chainTo(contender: Contender, verdictOf: VerdictOf, project: ProjectModel, asWritten = false): Detail[] {
  const nodes = [contender.node];
  for (let above = contender.parent; above && !nodes.includes(above); above = verdictOf(above)?.winner.parent) {
    nodes.unshift(above);
  }
  const coordinates = nodes.map((node): Coordinate => {
    const { coordinate } = node.dependency;
    const written = asWritten && node === contender.node ? node.range?.text : undefined;
    return { ...coordinate, version: written ?? baseVersion(coordinate.version) };
  });
  return describeChain(coordinates, project.locations[nodes[0]?.declaration ?? -1]);
}

function failUnsolvable({ contenders, verdictOf }: UnsolvableConflict, project: ProjectModel): never {
  const ranged = contenders.filter(({ node }) => node.range);
  const oneForEachRange = [...new Map(ranged.map((contender) => [contender.node.range?.text, contender])).values()];
  const [name = ''] = ranged.map(({ node }) => moduleKey(node.dependency.coordinate));
  return fail({
    code: 'version-conflict',
    message: `No version of ${name} satisfies every range that asks for it`,
    details: oneForEachRange.flatMap((contender) => chainTo(contender, verdictOf, project, true)),
    hint: `choose one with an entry ${name}:<version> under \`versions\`, which overrides the ranges of libraries`,
  });
}
