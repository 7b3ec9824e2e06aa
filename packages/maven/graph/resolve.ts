import { fail, JobpackError } from '../../diagnostics';
import { artifactKey, formatCoordinate, moduleKey, type Scope } from '../../manifest';
import type { Repository } from '../model/pom';
import type { PomSource } from '../model/pom-source';
import { createRememberingModels } from '../model/remembered-models';
import { systemProperties } from '../model/system-properties';
import { ruleOf } from './account';
import { collect } from './collect';
import { createDescriptorReader } from './descriptor';
import type { CollectContext } from './edges';
import { describeChain, explainFailure, explainFault } from './explain';
import { indexManagement } from './management';
import type { Contender } from './nearest-wins';
import type { GraphNode } from './node';
import { buildOwnPom, buildProjectModel, type ProjectModel } from './project-model';
import type { ArtifactRequest, Resolution, ResolutionRequest } from './resolution';
import { settleConflicts, UnsolvableConflict, type Verdict } from './settle';

type VerdictOf = (node: GraphNode) => Verdict | undefined;

const SCOPES: readonly string[] = ['compile', 'provided', 'runtime', 'test', 'system'] satisfies Scope[];

/** Maven 3.9.16's answer for a project. Pure: every file comes from `source`. */
export async function resolve(request: ResolutionRequest, source: PomSource): Promise<Resolution> {
  const models = createRememberingModels(source, systemProperties(request.target));
  const project = await buildProjectModel(request, models);
  const readDescriptor = createDescriptorReader(models, source);
  return resolveGraph(project, {
    source,
    readDescriptor,
    management: indexManagement(project.management),
    pins: request.pins,
  });
}

/** The project's repositories. With a POM, that takes reading its parents. */
export async function findRepositories(request: ResolutionRequest, source: PomSource): Promise<Repository[]> {
  const pom = await buildOwnPom(request, createRememberingModels(source, systemProperties(request.target)));
  return pom?.repositories ?? request.repositories;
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
  const artifacts: Resolution['artifacts'] = [];
  const findings = [...project.findings];
  const visited = new Set<GraphNode>();
  const listed = new Set<string>();

  function visit(node: GraphNode, parent?: GraphNode): void {
    const verdict = verdictOf(node) ?? uncontested(node, parent);
    if (verdict.winner.node !== node || visited.has(node)) return;
    visited.add(node);
    const id = formatCoordinate(node.dependency.coordinate);
    if (!listed.has(id)) list(node, verdict);
    listed.add(id);
    for (const child of node.children) visit(child, node);
  }

  function list(node: GraphNode, verdict: Verdict): void {
    const { coordinate, onClasspath } = node.dependency;
    const requests = listRequests(verdict, verdictOf, project);
    const { path = [], location } = requests.find(({ won }) => won) ?? {};
    const chain = describeChain([...path, coordinate], location);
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
      rule: ruleOf(verdict),
      requests,
    });
    if (node.fault) findings.push(explainFault(coordinate, node.fault, chain));
  }

  for (const root of roots) visit(root);
  return { artifacts, findings };
}

/** A cycle can make Maven settle a group before any path to it is open. It then keeps its nodes as they are written. */
function uncontested(node: GraphNode, parent: GraphNode | undefined): Verdict {
  const { scope } = node.dependency;
  const winner = { node, parent, siblings: parent?.children ?? [], depth: Infinity, scopes: new Set([scope]) };
  return { winner, scope, contenders: [winner] };
}

/** The parent on the path that decided the scope, which need not be the path that decided the version. */
function scopeGiver({ winner, scope, contenders }: Verdict): GraphNode | undefined {
  const direct = contenders.find(({ depth }) => depth === 1);
  return (direct ?? [winner, ...contenders].find(({ scopes }) => scopes.has(scope)) ?? winner).parent;
}

/** The versions that one range expands to are one request. */
function listRequests(
  { winner, contenders }: Pick<Verdict, 'contenders'> & Partial<Verdict>,
  verdictOf: VerdictOf,
  project: ProjectModel,
): ArtifactRequest[] {
  const isSameRange = (left: Contender, right: Contender): boolean =>
    left.siblings === right.siblings && left.node.range !== undefined && left.node.range === right.node.range;
  const stands = (contender: Contender): boolean =>
    contender === winner ||
    ((!winner || !isSameRange(contender, winner)) &&
      (contenders.findLast((other) => isSameRange(other, contender)) ?? contender) === contender);
  return contenders.filter(stands).map((contender) => {
    const { node, parent, scopes } = contender;
    const above: GraphNode[] = [];
    for (let next = parent; next && !above.includes(next); next = verdictOf(next)?.winner.parent) above.unshift(next);
    const { coordinate } = node.dependency;
    const written = node.relocatedFrom[0] ?? coordinate;
    return {
      path: above.map(({ dependency }) => dependency.coordinate),
      asked: { ...written, version: node.managedFrom ?? node.range?.text ?? node.floating ?? written.version },
      version: coordinate.version,
      scopes: [...scopes],
      won: contender === winner,
      location: project.locations[(above[0] ?? node).declaration ?? -1],
    };
  });
}

function failUnsolvable({ contenders, verdictOf }: UnsolvableConflict, project: ProjectModel): never {
  const requests = listRequests({ contenders: contenders.filter(({ node }) => node.range) }, verdictOf, project);
  const [name = ''] = requests.map(({ asked }) => moduleKey(asked));
  return fail({
    code: 'version-conflict',
    message: `No version of ${name} satisfies every range that asks for it`,
    details: requests.flatMap(({ path, asked, location }) => describeChain([...path, asked], location)),
    hint: `choose one with an entry ${name}:<version> under \`versions\`, which overrides the ranges of libraries`,
  });
}
