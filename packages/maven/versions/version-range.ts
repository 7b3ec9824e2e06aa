import { compareVersions } from './version-order';

interface Bound {
  version: string;
  inclusive: boolean;
}

interface Interval {
  lower?: Bound;
  upper?: Bound;
}

/** A union of intervals, such as `[1,2),[3,)`. */
export interface VersionRange {
  text: string;
  intervals: Interval[];
}

export function isRange(version: string): boolean {
  return version.startsWith('[') || version.startsWith('(');
}

/** Nothing for a malformed range. */
export function parseRange(text: string): VersionRange | undefined {
  const intervals: Interval[] = [];
  for (let rest = text; rest !== '';) {
    const [whole, open, inside = '', close] = /^([[(])([^\])]*)([\])])\s*,?\s*/.exec(rest) ?? [];
    const interval = whole && parseInterval(inside, open === '[', close === ']');
    if (!interval) return undefined;
    intervals.push(interval);
    rest = rest.slice(whole.length);
  }
  return { text, intervals };
}

function parseInterval(inside: string, closedBelow: boolean, closedAbove: boolean): Interval | undefined {
  const [from = '', to, surplus] = inside.split(',').map((bound) => bound.trim());
  if (to === undefined) {
    if (!closedBelow || !closedAbove) return undefined;
    const edge = (word: string): Bound => ({ version: from.replace(/(?<=\.)\*$/, word), inclusive: true });
    return { lower: edge('min'), upper: edge('max') };
  }
  if (surplus !== undefined || (from && to && compareVersions(from, to) > 0)) return undefined;
  return {
    lower: from ? { version: from, inclusive: closedBelow } : undefined,
    upper: to ? { version: to, inclusive: closedAbove } : undefined,
  };
}

export function rangeContains({ intervals }: VersionRange, version: string): boolean {
  const within = (bound: Bound | undefined, side: number): boolean => {
    const order = bound ? compareVersions(version, bound.version) * side : 1;
    return order > 0 || (order === 0 && bound?.inclusive === true);
  };
  return intervals.some(({ lower, upper }) => within(lower, 1) && within(upper, -1));
}

/** The version of a range such as `[1.0]`, which needs no list of what exists. */
export function onlyVersion({ intervals }: VersionRange): string | undefined {
  const version = intervals[0]?.lower?.version;
  const isIt = (bound: Bound | undefined): boolean =>
    bound?.inclusive === true && compareVersions(bound.version, version ?? '') === 0;
  return intervals.every(({ lower, upper }) => isIt(lower) && isIt(upper)) ? version : undefined;
}

/** The versions that fit, lowest first. */
export function versionsInRange(range: VersionRange, versions: string[]): string[] {
  return [...new Set(versions)].filter((version) => rangeContains(range, version)).sort(compareVersions);
}
