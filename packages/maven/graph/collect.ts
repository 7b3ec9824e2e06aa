import { fail } from '../../diagnostics';
import { artifactKey, formatCoordinate, moduleKey, type Coordinate } from '../../manifest';
import { formatPomId, type Repository } from '../model/pom';
import type { Dependency } from './dependency';
import { repositoriesKey, type Descriptor } from './descriptor';
import { candidatesOf, descend, isFollowed, type CollectContext, type PathState } from './edges';
import { manage } from './management';
import type { GraphNode } from './node';
import { createReadAhead } from './read-ahead';

/** An edge that could not be followed. `chain` leads from the declared dependency to it. */
export interface CollectFailure {
  error: unknown;
  declaration: number;
  chain: Coordinate[];
}

interface Relocation {
  from: Coordinate[];
  keepVersion: boolean;
  /** Each coordinate that this edge has stood for so far. */
  history: string[];
}

/** Builds the graph of every version that anything asks for: depth first, in declaration order, as Maven does. */
export async function collect(
  dependencies: Dependency[],
  repositories: Repository[],
  context: CollectContext,
): Promise<{ roots: GraphNode[]; failures: CollectFailure[] }> {
  const readAhead = createReadAhead(context);
  const subtrees = new Map<string, GraphNode[]>();
  // Maven keeps the first answer for a module, whatever repositories a later path would add.
  const descriptors = new Map<string, Descriptor>();
  const ancestors: GraphNode[] = [];
  const failures: CollectFailure[] = [];
  let declaration = 0;

  async function addEdge(
    siblings: GraphNode[],
    written: Dependency,
    path: PathState,
    moved?: Relocation,
  ): Promise<void> {
    if (!isFollowed(written, path)) return;
    const managed = manage(written, context.management, {
      direct: path.direct,
      keepVersion: moved?.keepVersion ?? false,
    });
    const requested = managed.dependency.coordinate;
    try {
      const { versions, floating, range } = await candidatesOf(requested, path.repositories, context);
      for (const version of versions) {
        const descriptor = await describe(managed.dependency, version, path);
        const dependency = { ...managed.dependency, coordinate: { ...requested, ...descriptor.id } };
        const node: GraphNode = {
          ...managed,
          dependency,
          floating,
          range,
          relocatedFrom: moved?.from ?? [],
          repositories: path.repositories,
          fault: descriptor.fault,
          children: [],
          declaration: path.direct ? declaration : undefined,
        };
        const key = artifactKey(dependency.coordinate);
        const ancestor = ancestors.findLast((candidate) => artifactKey(candidate.dependency.coordinate) === key);
        const history = [...(moved?.history ?? []), formatCoordinate({ ...requested, version })];
        const repeats = new Set(history).size < history.length;
        if (ancestor) {
          siblings.push({ ...node, children: ancestor.children });
        } else if (descriptor.relocatedFrom.length > 0 && !(repeats && isRelocationLoop(descriptor))) {
          const from = descriptor.relocatedFrom.map((id) => ({ ...requested, ...id }));
          const keepVersion = moduleKey(requested) === moduleKey(descriptor.id);
          if (repeats) failEndlessRelocation(history);
          // The rest of a range is given up with it, as in Maven.
          return await addEdge(siblings, dependency, path, { from, keepVersion, history });
        } else {
          siblings.push(node);
          if (dependency.followsChildren && descriptor.dependencies.length > 0)
            await addChildren(node, descriptor, path);
        }
      }
    } catch (error) {
      failures.push({ error, declaration, chain: [...ancestors.map((node) => node.dependency.coordinate), requested] });
    }
  }

  async function describe({ coordinate, local }: Dependency, version: string, path: PathState): Promise<Descriptor> {
    const id = { group: coordinate.group, artifact: coordinate.artifact, version };
    if (local) return { id, relocatedFrom: [], dependencies: [], repositories: [] };
    const descriptor = descriptors.get(formatPomId(id)) ?? (await context.readDescriptor(id, path.repositories));
    descriptors.set(formatPomId(id), descriptor);
    return descriptor;
  }

  async function addChildren(node: GraphNode, descriptor: Descriptor, above: PathState): Promise<void> {
    const path = descend(above, node.dependency, descriptor);
    const key = [
      formatCoordinate(node.dependency.coordinate),
      path.exclusions,
      repositoriesKey(path.repositories),
    ].join('\n');
    const shared = subtrees.get(key);
    if (shared) return void (node.children = shared);
    subtrees.set(key, node.children);
    readAhead(descriptor.dependencies, path);
    ancestors.push(node);
    for (const dependency of descriptor.dependencies) await addEdge(node.children, dependency, path);
    ancestors.pop();
  }

  const roots: GraphNode[] = [];
  const top: PathState = { direct: true, exclusions: [], repositories };
  readAhead(dependencies, top);
  for (const dependency of dependencies) {
    await addEdge(roots, dependency, top);
    declaration++;
  }
  return { roots, failures };
}

/** Maven follows such an edge for ever, unless selection or management takes it elsewhere. We keep it, with its POM as invalid. */
function isRelocationLoop({ id, relocatedFrom }: Descriptor): boolean {
  return relocatedFrom.some((earlier) => formatPomId(earlier) === formatPomId(id));
}

/** Maven overflows its stack here. */
function failEndlessRelocation(history: string[]): never {
  return fail({
    code: 'version-conflict',
    message: `Relocation and management send an artifact in a circle: ${history.join(' -> ')}`,
    hint: 'remove the managed version that leads back to a relocated one',
  });
}
