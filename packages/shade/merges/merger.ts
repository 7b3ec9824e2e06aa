import { mergeServices } from './services';

export interface Merger {
  name: string;
  /** A pure function of the copies, which come in class path order. */
  merge(copies: Buffer[]): Buffer;
}

const DEFAULT_MERGERS: [RegExp, Merger][] = [
  [/^META-INF\/services\/[^/]+$/, { name: 'services', merge: mergeServices }],
];

/** How several files of this name become one. With no merger, the first wins, as on a class path. */
export function mergerFor(name: string): Merger | undefined {
  return DEFAULT_MERGERS.find(([pattern]) => pattern.test(name))?.[1];
}
