import * as path from 'node:path';
import type { Location } from '../../diagnostics';
import { failUnreadable, textsOf } from './reader';
import { parseRequirement, type Requirement } from './requirement';

/** A package as another tool's lock records it. */
export interface Pinned {
  name?: string;
  version?: string;
  extras?: unknown;
  marker?: string;
  /** Relative to the lock. */
  path?: string;
  url?: string;
  git?: { url?: string; commit?: string; subdirectory?: string };
  /** With or without `sha256:`. */
  hashes?: unknown[];
}

export function toRequirement(pinned: Pinned, lockFile: string, location: Location): Requirement {
  const { name = failUnreadable('a package has no name', location), version, git, marker } = pinned;
  const extras = textsOf(pinned.extras).length > 0 ? `[${textsOf(pinned.extras).join(',')}]` : '';
  const gitUrl =
    git?.url &&
    `git+${git.url.replace(/^git\+/, '')}${git.commit ? `@${git.commit}` : ''}${git.subdirectory ? `#subdirectory=${git.subdirectory}` : ''}`;
  const place = gitUrl ?? pinned.url ?? pinned.path;
  const text = `${name}${extras}${place ? ` @ ${place}` : version ? `==${version}` : ''}${marker ? ` ; ${marker}` : ''}`;
  const hashes = textsOf(pinned.hashes).flatMap((hash) => /^(?:sha256:)?([0-9a-f]{64})$/.exec(hash)?.[1] ?? []);
  return {
    ...parseRequirement(text, path.dirname(lockFile), location),
    hashes: hashes.length > 0 ? hashes : undefined,
  };
}

export function anyOf(markers: string[]): string | undefined {
  return markers.length > 0 ? markers.map((marker) => `(${marker})`).join(' or ') : undefined;
}

export function allOf(...markers: (string | undefined)[]): string | undefined {
  return (
    markers
      .filter((marker) => marker !== undefined)
      .map((marker) => `(${marker})`)
      .join(' and ') || undefined
  );
}
