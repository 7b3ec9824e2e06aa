import * as path from 'node:path';
import { formatCoordinate, LOCK_FILE, lockMatches, moduleKey, type Platform } from '../../manifest';
import { decodeText, readFileIfPresent } from '../../system';
import type { Project } from '../project';

/** Older JDKs would activate profiles that no current build does. */
const OLDEST_PROFILE_JDK = 17;

export function targetOf({ manifest, java }: Project): { platform: Platform; jdk: number } {
  return { platform: manifest.platform, jdk: Math.max(java, OLDEST_PROFILE_JDK) };
}

/** All that decides the lock, a line each. Repositories are left out: they say where files are, not which. */
export function declaredLines(project: Project): string[] {
  const { manifest, engine } = project;
  const { platform, jdk } = targetOf(project);
  return [
    ...engine.declarations,
    `profiles for ${platform} with JDK ${jdk}`,
    ...manifest.boms.map(({ coordinate }) => `bom ${formatCoordinate(coordinate)}`),
    ...manifest.versions.map(({ coordinate }) => `version ${formatCoordinate(coordinate)}`),
    ...manifest.dependencies.map(({ scope, coordinate, exclusions }) => {
      const excluding = exclusions.length > 0 ? ` excluding ${exclusions.map(moduleKey).join(' ')}` : '';
      return `${scope} ${formatCoordinate(coordinate)}${excluding}`;
    }),
  ];
}

export function lockPath(project: Project): string {
  return path.join(project.folder, LOCK_FILE);
}

export function readLockText(project: Project): string | undefined {
  const bytes = readFileIfPresent(lockPath(project));
  return bytes && decodeText(bytes);
}

export function isLockCurrent(project: Project): boolean {
  return lockMatches(readLockText(project) ?? '', declaredLines(project));
}
