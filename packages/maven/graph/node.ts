import type { Coordinate } from '../../manifest';
import type { Repository } from '../model/pom';
import type { VersionRange } from '../versions/version-range';
import type { PomFault } from './descriptor';
import type { ManagedDependency } from './management';

/** One version of one artifact, as one POM asks for it. */
export interface GraphNode extends ManagedDependency {
  /** The version text that led here, where that is a range, LATEST or RELEASE. */
  floating?: string;
  /** A hard limit on the winner, as long as this node's parent survives. */
  range?: VersionRange;
  relocatedFrom: Coordinate[];
  /** Where its files are looked for. */
  repositories: Repository[];
  fault?: PomFault;
  /** Shared by every node that would have the same subtree, so the graph has cycles where POMs do. */
  children: GraphNode[];
  /** For a child of the root, its index among the project's dependencies. */
  declaration?: number;
}
