import type { Detail, Finding, Location } from '../../diagnostics';
import type { Coordinate, DeclaredArtifact, ModulePattern, Scope } from '../../manifest';
import type { OwnPom } from '../model/effective-pom';
import type { LocalPom } from '../model/local-pom';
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
  /** Supplies the dependencies if none are requested. Its management and repositories come after those above. */
  pom?: OwnPom & { files: LocalPom[] };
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

export type VersionRule = 'unopposed' | 'direct' | 'managed' | 'nearest' | 'first' | 'highest-in-range' | 'range-limit';

/** One surviving dependency's, or the project's, wish for an artifact. */
export interface ArtifactRequest {
  /** From a direct dependency down to the one that asks. Empty for the project itself. */
  path: Coordinate[];
  /** As it was written there: before management and relocation, and a range as a range. */
  asked: Coordinate;
  version: string;
  scopes: string[];
  won: boolean;
  location?: Location;
}

export interface Resolution {
  /** In class path order. */
  artifacts: (ResolvedArtifact & { rule: VersionRule; requests: ArtifactRequest[] })[];
  findings: Finding[];
}
