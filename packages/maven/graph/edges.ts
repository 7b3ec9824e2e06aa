import { artifactKey, formatCoordinate, moduleKey, type Coordinate } from '../../manifest';
import { fail } from '../../diagnostics';
import { appendRepositories } from '../model/merge';
import type { Repository } from '../model/pom';
import type { PomSource } from '../model/pom-source';
import {
  isRange,
  onlyVersion,
  parseRange,
  rangeContains,
  versionsInRange,
  type VersionRange,
} from '../versions/version-range';
import type { Dependency } from './dependency';
import type { Descriptor, ReadDescriptor } from './descriptor';
import type { Management } from './management';

export interface CollectContext {
  source: PomSource;
  readDescriptor: ReadDescriptor;
  management: Management;
  pins: Pins;
}

/** All that a path from the root changes about the edges below it. */
export interface PathState {
  direct: boolean;
  /** `group:artifact` patterns, sorted, so that equal sets compare equal. */
  exclusions: string[];
  repositories: Repository[];
}

/** The versions that floating requests had in the last lock, by artifact key. */
export type Pins = ReadonlyMap<string, string>;

export interface Candidates {
  versions: string[];
  floating?: string;
  range?: VersionRange;
}

/** Judged on the edge as written: management cannot bring back an edge that is dropped here. */
export function isFollowed({ coordinate, scope, optional }: Dependency, path: PathState): boolean {
  if (!path.direct && (optional || scope === 'test' || scope === 'provided')) return false;
  const patterns = [moduleKey(coordinate), `${coordinate.group}:*`, `*:${coordinate.artifact}`, '*:*'];
  return !path.exclusions.some((exclusion) => patterns.includes(exclusion));
}

export function descend(path: PathState, dependency: Dependency, descriptor: Descriptor): PathState {
  const added = dependency.exclusions.map(moduleKey);
  return {
    direct: false,
    exclusions: added.length === 0 ? path.exclusions : [...new Set([...path.exclusions, ...added])].sort(),
    repositories: appendRepositories(path.repositories, descriptor.repositories),
  };
}

/** The versions that an edge stands for: one, or each that exists within its range. */
export async function candidatesOf(
  coordinate: Coordinate,
  repositories: Repository[],
  { source, pins }: CollectContext,
): Promise<Candidates> {
  const { version } = coordinate;
  const symbolic = version === 'LATEST' || version === 'RELEASE';
  if (!symbolic && !isRange(version)) return { versions: [version] };

  const pin = pins.get(artifactKey(coordinate));
  if (symbolic) {
    const listing = pin ? { release: pin } : await source.versions(coordinate, repositories);
    const found = (version === 'LATEST' && 'latest' in listing && listing.latest) || listing.release;
    return { versions: found ? [found] : noVersion(coordinate, []), floating: version };
  }

  const range =
    parseRange(version) ??
    fail({
      code: 'version-conflict',
      message: `${formatCoordinate(coordinate)} has a malformed version range`,
      hint: 'a range is written like [1.0,2.0), lower bound first',
    });
  const only = onlyVersion(range);
  if (only !== undefined) return { versions: [only], range };
  if (pin !== undefined && rangeContains(range, pin)) return { versions: [pin], floating: version, range };
  const listed = (await source.versions(coordinate, repositories)).versions;
  const versions = versionsInRange(range, listed);
  return { versions: versions.length > 0 ? versions : noVersion(coordinate, listed), floating: version, range };
}

function noVersion(coordinate: Coordinate, listed: string[]): never {
  return fail({
    code: 'not-found',
    message: `No repository lists a version of ${moduleKey(coordinate)} that fits ${coordinate.version}`,
    hint: listed.length > 0 ? `the last ones listed are ${listed.slice(-5).join(', ')}` : 'check the name',
  });
}
