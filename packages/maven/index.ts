export type { Repository } from './model/pom';
export { openRepositories, type ArtifactFile, type RepositoryClient } from './repositories/client';
export type { Resolution, ResolutionRequest, ResolvedArtifact, VersionRule } from './graph/resolution';
export { findRepositories, resolve } from './graph/resolve';
export { compareVersions } from './versions/version-order';
export { readLocalPoms, type LocalPom } from './model/local-pom';
