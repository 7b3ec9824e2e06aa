import { compareVersions } from '../versions/version-order';
import { rangeContains, type VersionRange } from '../versions/version-range';
import type { GraphNode } from './node';

/** A node of the group in question whose parent has survived. */
export interface Contender {
  node: GraphNode;
  /** Absent for a direct dependency. */
  parent: GraphNode | undefined;
  siblings: GraphNode[];
  depth: number;
  /** What its scope comes to along each surviving path. */
  scopes: Set<string>;
}

/** Contenders come in the order of a depth-first walk. Nothing if no version satisfies every range. */
export function pickWinner(contenders: Contender[]): Contender | undefined {
  const ranges = new Map<string, VersionRange>();
  for (const { node } of contenders) if (node.range) ranges.set(node.range.text, node.range);
  return contenders
    .filter((contender) => [...ranges.values()].every((range) => rangeContains(range, versionOf(contender))))
    .reduce<Contender | undefined>((best, next) => (!best || isNearer(next, best) ? next : best), undefined);
}

/** Between siblings the higher version counts as nearer, which is how a range comes to its top. */
function isNearer(challenger: Contender, holder: Contender): boolean {
  return challenger.siblings === holder.siblings
    ? compareVersions(versionOf(challenger), versionOf(holder)) > 0
    : challenger.depth < holder.depth;
}

function versionOf({ node }: Contender): string {
  return node.dependency.coordinate.version;
}
