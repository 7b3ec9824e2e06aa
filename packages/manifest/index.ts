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
export { digestOf, formatLock, LOCK_FILE, lockMatches, parseLock, type Lock, type LockedArtifact } from './lock';
export {
  MANIFEST_FILE,
  type DeclaredArtifact,
  type DeclaredDependency,
  type DeclaredRepository,
  type Manifest,
  type Platform,
} from './manifest';
export { parseManifest, salvageName } from './parse-manifest';
export { manifestJsonSchema } from './schema';
