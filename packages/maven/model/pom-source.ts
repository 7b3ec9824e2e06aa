import type { ModulePattern } from '../../manifest';
import type { PomId, Repository } from './pom';

/**
 * All that the resolver knows of the world. It does no I/O of its own, so its answer is a function of the request
 * and of what this returns, in whatever order the replies arrive.
 */
export interface PomSource {
  /** The POM's bytes from the first repository that has it; nothing if none does. */
  pom(id: PomId, repositories: Repository[]): Promise<Uint8Array | undefined>;
  /** What the repositories list, together. */
  versions(module: ModulePattern, repositories: Repository[]): Promise<VersionListing>;
  memory?: Memory;
}

/** Keeps results between runs. It changes no answer. Values are plain JSON. */
export interface Memory {
  /** Whether these repositories will always give the same POM for this id. */
  lasts(id: PomId, repositories: Repository[]): boolean;
  recall(key: string, repositories: Repository[]): unknown;
  remember(key: string, repositories: Repository[], value: unknown): void;
}

export interface VersionListing {
  versions: string[];
  latest?: string;
  release?: string;
}
