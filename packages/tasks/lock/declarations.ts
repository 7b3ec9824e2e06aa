import * as path from 'node:path';
import { formatCoordinate, LOCK_FILE, lockMatches, moduleKey, type Coordinate, type Platform } from '../../manifest';
import { describeTarget } from '../../python';
import { decodeText, hashOf, readFileIfPresent, toPosix } from '../../system';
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
    ...pomLines(project),
    ...toolsOf(project).map((coordinate) => `tool ${formatCoordinate(coordinate)}`),
    ...pythonLines(project),
  ];
}

/** A POM counts by what it says about dependencies, so an edit to a comment or a plugin leaves the lock current. */
function pomLines({ poms, folder }: Project): string[] {
  const withoutAddresses = (key: string, value: unknown): unknown =>
    key === 'repositories' ? undefined : value instanceof Map ? [...(value as Map<string, string>)] : value;
  return poms.flatMap(({ file, pom }) => [
    `pom ${toPosix(path.relative(folder, file))} #${hashOf(JSON.stringify(pom, withoutAddresses)).slice(0, 12)}`,
    ...pom.dependencies.map(
      ({ group, artifact, version }) => `pom needs ${[group, artifact, version].filter(Boolean).join(':')}`,
    ),
  ]);
}

/** The lines that the lock's Python part depends on. */
export function pythonLines({ python, engine }: Project): string[] {
  if (!python) return [];
  return [
    `python engine ${engine.python?.requirement}`,
    `python target ${describeTarget(python.target)}`,
    ...python.requirements.declared,
  ];
}

/** A JVM job that calls Python gets the engine's bridge, unless the manifest has said where that comes from. */
export function toolsOf({ python, main, engine, manifest }: Project): Coordinate[] {
  const bridge = python && main && main.kind !== 'module' ? engine.python?.bridge : undefined;
  return bridge && !manifest.dependencies.some(({ coordinate }) => moduleKey(coordinate) === moduleKey(bridge))
    ? [bridge]
    : [];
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
