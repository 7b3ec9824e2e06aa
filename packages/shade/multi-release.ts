import type { ShadeInput } from './input';

const VERSIONED = /^META-INF\/versions\/(\d+)\/(.+)$/;

export interface VersionedName {
  release: number;
  /** The name that a class loader is asked for. */
  base: string;
}

export function parseVersioned(name: string): VersionedName | undefined {
  const [, release, base] = (name.startsWith('META-INF/versions/') && VERSIONED.exec(name)) || [];
  return base === undefined ? undefined : { release: Number(release), base };
}

/**
 * Judges versioned entries, in class path order. In one multi-release jar they all come before every base entry,
 * so those that a class path would never have reached must go.
 */
export function createVersionFilter(
  hasBaseBefore: (base: string, input: ShadeInput) => boolean,
): (versioned: VersionedName, input: ShadeInput) => string | undefined {
  const earlier = new Map<string, { release: number; input: ShadeInput }[]>();
  return ({ release, base }, input) => {
    if (!input.multiRelease) return 'inactive: its jar is not multi-release';
    const rivals = earlier.get(base) ?? [];
    if (hasBaseBefore(base, input) || rivals.some((rival) => rival.input !== input && rival.release <= release)) {
      return 'hidden by an earlier jar';
    }
    earlier.set(base, [...rivals, { release, input }]);
    return undefined;
  };
}
