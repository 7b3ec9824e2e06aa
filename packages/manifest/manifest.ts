import type { CheckLevels, Location } from '../diagnostics';
import type { Coordinate, ModulePattern, Scope } from './coordinate';

export const MANIFEST_FILE = 'jobpack.yaml';

export type Platform = 'linux/amd64' | 'linux/arm64';

export interface DeclaredArtifact {
  coordinate: Coordinate;
  location: Location;
}

export interface DeclaredDependency extends DeclaredArtifact {
  scope: Scope;
  exclusions: ModulePattern[];
}

export interface DeclaredRepository {
  id: string;
  /** Absolute. */
  url: string;
}

/** A checked manifest. Defaults that depend on the engine or the workspace are not filled in. */
export interface Manifest {
  name?: string;
  flink?: string;
  main?: string;
  java?: number;
  platform: Platform;
  /** In the order written, scope by scope. */
  dependencies: DeclaredDependency[];
  boms: DeclaredArtifact[];
  versions: DeclaredArtifact[];
  repositories: DeclaredRepository[];
  /** With nested maps flattened to dotted keys. */
  config: Record<string, string | string[]>;
  args: string[];
  /** Relative to the project, with `/`. */
  output: string;
  checks: CheckLevels;
  /** Where a key's value stands; the start of the file for an absent one. */
  locate(...path: (string | number)[]): Location;
}
