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

export interface Located<T> {
  value: T;
  location: Location;
}

/** Paths are relative to the project, with `/`. */
export interface PythonSettings {
  version?: string;
  glibc?: string;
  dependencies: Located<string>[];
  from?: Located<string>;
  constraints: Located<string>[];
  provided: Located<string>[];
  ship?: 'installed' | 'wheels';
  files: Located<string>[];
  archives: Located<{ path: string; as?: string }>[];
  executable?: string;
  clientExecutable?: string;
  source?: Located<string>;
}

export type MergeStrategy = 'first' | 'append' | 'lines' | 'properties' | 'fail';

/** Names have dots. */
export interface RelocationRule {
  from: string;
  to: string;
  exclude: string[];
  strings: boolean;
}

export interface ShadeSettings {
  excludeArtifacts: Located<string>[];
  excludeFiles: Located<string>[];
  relocate: Located<RelocationRule>[];
  merge: Located<{ glob: string; strategy: MergeStrategy }>[];
  minimize?: { keep: Located<string>[] };
  manifest: Record<string, string>;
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
  /** Relative to the project. */
  pom?: string;
  shade: ShadeSettings;
  python?: PythonSettings;
  classpaths: string[];
  /** With nested maps flattened to dotted keys. */
  config: Record<string, string | string[]>;
  args: string[];
  /** Relative to the project, with `/`. */
  output: string;
  checks: CheckLevels;
  /** Where a key's value stands; the start of the file for an absent one. */
  locate(...path: (string | number)[]): Location;
}
