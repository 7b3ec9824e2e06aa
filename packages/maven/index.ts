export type { Repository } from './model/pom';
export { openRepositories, type ArtifactFile, type RepositoryClient } from './repositories/client';
export type { Resolution, ResolutionRequest, ResolvedArtifact } from './graph/resolution';
export { resolve } from './graph/resolve';
export { compareVersions } from './versions/version-order';
