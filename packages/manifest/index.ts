export {
  artifactFileName,
  artifactKey,
  formatCoordinate,
  matchesModule,
  moduleKey,
  parseCoordinate,
  type Coordinate,
  type ModulePattern,
  type Scope,
} from './coordinate';
export {
  digestOf,
  formatLock,
  LOCK_FILE,
  lockMatches,
  parseLock,
  type Lock,
  type LockedArtifact,
  type LockedPackage,
} from './lock';
export {
  MANIFEST_FILE,
  type DeclaredArtifact,
  type DeclaredDependency,
  type DeclaredRepository,
  type Located,
  type Manifest,
  type MergeStrategy,
  type Platform,
  type RelocationRule,
  type ShadeSettings,
  type PythonSettings,
} from './manifest';
export { parseManifest, salvageName } from './parse-manifest';
export { manifestJsonSchema } from './schema';
