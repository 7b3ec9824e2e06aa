import type { Detail, Finding, Location } from '../../diagnostics';
import type { Coordinate, DeclaredArtifact, ModulePattern, Scope } from '../../manifest';
import type { Repository } from '../model/pom';
import type { Target } from '../model/system-properties';
import type { Pins } from './edges';

export interface RequestedDependency {
  /** Its `extension` is read as a POM's `type`. */
  coordinate: Coordinate;
  scope: Scope;
  exclusions: ModulePattern[];
  /** Used if neither the coordinate nor management gives a version. */
  fallbackVersion?: string;
  location?: Location;
}

/** A project, in the terms of a POM that would say the same. */
export interface ResolutionRequest {
  dependencies: RequestedDependency[];
  versions: DeclaredArtifact[];
  boms: DeclaredArtifact[];
  repositories: Repository[];
  target: Target;
  pins: Pins;
}

export interface ResolvedArtifact {
  coordinate: Coordinate;
  scope: Scope;
  onClasspath: boolean;
  /** The key of the artifact through which this one got its scope. */
  via?: string;
  /** The range, LATEST or RELEASE that chose the version. */
  floating?: string;
  /** Where its file is looked for, if not just in the project's repositories. */
  repositories?: Repository[];
  /** From the manifest's line down to this artifact. */
  chain: Detail[];
}

export interface Resolution {
  /** In class path order. */
  artifacts: ResolvedArtifact[];
  findings: Finding[];
}
