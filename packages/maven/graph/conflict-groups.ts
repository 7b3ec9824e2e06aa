import { artifactKey } from '../../manifest';
import type { GraphNode } from './node';

/** All versions of an artifact, under its old names too. At most one node of a group survives. */
export interface ConflictGroup {
  parents: Set<ConflictGroup>;
  children: Set<ConflictGroup>;
  /** The shortest way from the root, losers included. */
  depth: number;
}

export interface ConflictGroups {
  groupOf(node: GraphNode): ConflictGroup;
  /** Each after those that lead to it, as far as cycles allow. */
  order: ConflictGroup[];
  /** For a group on a cycle, the others on it. */
  cycleMates: Map<ConflictGroup, Set<ConflictGroup>>;
}

export function findConflictGroups(roots: GraphNode[]): ConflictGroups {
  const nodes = allNodes(roots);
  const canonicalKey = joinRelocations(nodes);
  const byKey = new Map<string, ConflictGroup>();
  const byNode = new Map<GraphNode, ConflictGroup>();
  for (const node of nodes) {
    const key = canonicalKey(artifactKey(node.dependency.coordinate));
    const group = byKey.get(key) ?? { parents: new Set(), children: new Set(), depth: Infinity };
    byKey.set(key, group);
    byNode.set(node, group);
  }
  const groupOf = (node: GraphNode): ConflictGroup => byNode.get(node) as ConflictGroup;

  const linked = new Set<GraphNode[]>();
  for (const node of nodes) {
    if (linked.has(node.children)) continue;
    linked.add(node.children);
    for (const child of node.children) {
      groupOf(node).children.add(groupOf(child));
      groupOf(child).parents.add(groupOf(node));
    }
  }
  measureDepths(roots.map(groupOf));
  const groups = [...byKey.values()];
  return { groupOf, order: sortGroups(groups), cycleMates: findCycleMates(groups) };
}

function allNodes(roots: GraphNode[]): GraphNode[] {
  const nodes = new Set<GraphNode>();
  const visit = (node: GraphNode): void => {
    if (nodes.has(node)) return;
    nodes.add(node);
    node.children.forEach(visit);
  };
  roots.forEach(visit);
  return [...nodes];
}

function joinRelocations(nodes: GraphNode[]): (key: string) => string {
  const joinedTo = new Map<string, string>();
  const canonical = (key: string): string => {
    const next = joinedTo.get(key);
    return next === undefined ? key : canonical(next);
  };
  for (const node of nodes) {
    for (const earlier of node.relocatedFrom) {
      const [from, to] = [canonical(artifactKey(earlier)), canonical(artifactKey(node.dependency.coordinate))];
      if (from !== to) joinedTo.set(from, to);
    }
  }
  return canonical;
}

function measureDepths(direct: ConflictGroup[]): void {
  for (const group of direct) group.depth = 1;
  const queue = new Set(direct);
  for (const group of queue) {
    for (const child of group.children) {
      child.depth = Math.min(child.depth, group.depth + 1);
      queue.add(child);
    }
  }
}

/** Topological order, shallowest first. Where a cycle leaves no group ready, the shallowest waiting one goes. */
function sortGroups(groups: ConflictGroup[]): ConflictGroup[] {
  const waiting = new Map(groups.map((group) => [group, group.parents.size]));
  const ready: ConflictGroup[] = [];
  const order: ConflictGroup[] = [];
  const release = (group: ConflictGroup): void => {
    waiting.delete(group);
    ready.splice(ready.findLastIndex(({ depth }) => depth <= group.depth) + 1, 0, group);
  };

  groups.filter(({ parents }) => parents.size === 0).forEach(release);
  while (order.length < groups.length) {
    if (ready.length === 0) {
      const [nearest] = [...waiting].reduce((best, next) =>
        (next[0].depth - best[0].depth || next[1] - best[1]) < 0 ? next : best,
      );
      release(nearest);
    }
    const group = ready.shift() as ConflictGroup;
    order.push(group);
    for (const child of group.children) {
      const count = waiting.get(child);
      if (count === 1) release(child);
      else if (count !== undefined) waiting.set(child, count - 1);
    }
  }
  return order;
}

function findCycleMates(groups: ConflictGroup[]): Map<ConflictGroup, Set<ConflictGroup>> {
  const mates = new Map<ConflictGroup, Set<ConflictGroup>>();
  const visited = new Set<ConflictGroup>();
  const path: ConflictGroup[] = [];
  const visit = (group: ConflictGroup): void => {
    const start = path.indexOf(group);
    const cycle = start < 0 ? [] : path.slice(start);
    for (const member of cycle) mates.set(member, new Set([...(mates.get(member) ?? []), ...cycle]));
    if (visited.has(group)) return;
    visited.add(group);
    path.push(group);
    group.children.forEach(visit);
    path.pop();
  };
  groups.forEach(visit);
  return mates;
}
