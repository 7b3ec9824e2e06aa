import { findConflictGroups, type ConflictGroup } from './conflict-groups';
import { pickWinner, type Contender } from './nearest-wins';
import type { GraphNode } from './node';
import { deriveScope, widestScope } from './scopes';

/** How one group's conflict ended. */
export interface Verdict {
  winner: Contender;
  scope: string;
  contenders: Contender[];
}

/** A group for which no version satisfies every range. */
export class UnsolvableConflict extends Error {
  constructor(
    readonly contenders: Contender[],
    /** For naming the chain that leads to each contender. */
    readonly verdictOf: (node: GraphNode) => Verdict | undefined,
  ) {
    super('No version satisfies every range');
  }
}

/** What is known of the paths that lead to one list of children. */
interface Visit {
  depth: number;
  scopes: Set<string>;
}

/**
 * Settles each group after those above it, so that what only a loser asked for takes no part in later conflicts.
 * Returns the verdict on any node's group; there is none for a group that only losers lead to.
 */
export function settleConflicts(roots: GraphNode[]): (node: GraphNode) => Verdict | undefined {
  const { groupOf, order, cycleMates } = findConflictGroups(roots);
  const verdicts = new Map<ConflictGroup, Verdict | undefined>();
  const verdictOf = (node: GraphNode): Verdict | undefined => verdicts.get(groupOf(node));
  /** The groups that a walk may pass through: those already settled, and those on a cycle with one. */
  const passable = new Set<ConflictGroup>();

  function scopeBelow(parentScope: string | undefined, node: GraphNode): string {
    const verdict = verdictOf(node);
    if (verdict) return verdict.scope;
    const own = node.dependency.scope;
    return node.scopeIsManaged || verdicts.has(groupOf(node)) ? own : deriveScope(parentScope, own);
  }

  function findContenders(target: ConflictGroup): Contender[] {
    const leadsToTarget = ancestorsOf(target);
    const contenders = new Map<GraphNode, Contender>();
    const visits = new Map<GraphNode[], Visit>();
    const onPath = new Set<GraphNode[]>();

    function walk(
      parent: GraphNode | undefined,
      siblings: GraphNode[],
      depth: number,
      scope: string | undefined,
    ): void {
      const visit = visits.get(siblings);
      // A shared subtree is walked again only by a path that is shorter or of a new scope.
      if (onPath.has(siblings) || (visit && visit.depth <= depth && visit.scopes.has(scope ?? ''))) return;
      const scopes = (visit?.scopes ?? new Set<string>()).add(scope ?? '');
      visits.set(siblings, { depth: Math.min(depth, visit?.depth ?? depth), scopes });
      onPath.add(siblings);
      for (const node of siblings) {
        const group = groupOf(node);
        if (group === target) {
          const contender = contenders.get(node) ?? { node, parent, siblings, depth, scopes: new Set<string>() };
          contender.depth = Math.min(contender.depth, depth);
          contender.scopes.add(scopeBelow(scope, node));
          contenders.set(node, contender);
        } else if (leadsToTarget.has(group) && passable.has(group) && (verdictOf(node)?.winner.node ?? node) === node) {
          walk(node, node.children, depth + 1, scopeBelow(scope, node));
        }
      }
      onPath.delete(siblings);
    }

    walk(undefined, roots, 1, undefined);
    return [...contenders.values()];
  }

  for (const group of order) {
    for (const mate of cycleMates.get(group) ?? []) passable.add(mate);
    const contenders = findContenders(group);
    const winner = pickWinner(contenders);
    if (!winner && contenders.length > 0) throw new UnsolvableConflict(contenders, verdictOf);
    verdicts.set(group, winner && { winner, scope: pickScope(winner, contenders), contenders });
    passable.add(group);
  }
  return verdictOf;
}

function ancestorsOf(group: ConflictGroup): Set<ConflictGroup> {
  const ancestors = new Set(group.parents);
  for (const ancestor of ancestors) for (const parent of ancestor.parents) ancestors.add(parent);
  return ancestors;
}

/** A direct declaration decides. Otherwise the widest scope does, even a loser's. */
function pickScope(winner: Contender, contenders: Contender[]): string {
  if (winner.node.dependency.scope === 'system') return 'system';
  const direct = contenders.find(({ depth }) => depth === 1);
  return direct ? direct.node.dependency.scope : widestScope(contenders.flatMap(({ scopes }) => [...scopes]));
}
