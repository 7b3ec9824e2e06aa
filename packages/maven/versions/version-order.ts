/** Maven Resolver's GenericVersion order, which is not the better-known ComparableVersion. */

/** Pieces of different kinds compare by kind. `min` and `max` count as numbers. */
const KIND = { min: 0, qualifier: 1, word: 2, number: 3, max: 4 } as const;

interface Piece {
  kind: number;
  value: bigint | string;
}

const QUALIFIERS = new Map<string, bigint>([
  ['alpha', -5n],
  ['beta', -4n],
  ['milestone', -3n],
  ['cr', -2n],
  ['rc', -2n],
  ['snapshot', -1n],
  ['ga', 0n],
  ['final', 0n],
  ['release', 0n],
  ['sp', 1n],
]);
const ABBREVIATIONS = new Map([
  ['a', 'alpha'],
  ['b', 'beta'],
  ['m', 'milestone'],
]);

export function compareVersions(leftVersion: string, rightVersion: string): number {
  const [left, right] = [split(leftVersion), split(rightVersion)];
  let inNumbers = true;
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [mine, theirs] = [left[index], right[index]];
    if (!mine) return 0 - signOfRest(right.slice(index));
    if (!theirs) return signOfRest(left.slice(index));
    if (isNumber(mine) !== isNumber(theirs)) {
      // The side that goes on in the previous kind is measured against padding; the other side has no say.
      const continuing = (pieces: Piece[]): Piece[] =>
        pieces.slice(index).filter((piece) => isNumber(piece) === inNumbers);
      return isNumber(mine) === inNumbers ? signOfRest(continuing(left)) : 0 - signOfRest(continuing(right));
    }
    if (mine.kind !== theirs.kind) return Math.sign(mine.kind - theirs.kind);
    if (mine.value !== theirs.value) return mine.value < theirs.value ? -1 : 1;
    inNumbers = isNumber(mine);
  }
  return 0;
}

function split(version: string): Piece[] {
  const segments = version.toLowerCase().split(/[._-]/);
  if (segments.length > 1 && segments.at(-1) === '') segments.pop();
  const pieces = segments.flatMap((segment, segmentIndex) => {
    const runs = segment.match(/\d+|\D+/g) ?? ['0'];
    return runs.map((run, runIndex) => {
      const beforeDigit = runIndex < runs.length - 1;
      return toPiece(run, beforeDigit, !beforeDigit && segmentIndex === segments.length - 1);
    });
  });
  return withoutPadding(pieces);
}

function toPiece(run: string, beforeDigit: boolean, last: boolean): Piece {
  if (/^\d/.test(run)) return { kind: KIND.number, value: BigInt(run) };
  if (last && (run === 'min' || run === 'max')) return { kind: KIND[run], value: run === 'min' ? -1n : 1n };
  const rank = QUALIFIERS.get((beforeDigit && ABBREVIATIONS.get(run)) || run);
  return rank === undefined ? { kind: KIND.word, value: run } : { kind: KIND.qualifier, value: rank };
}

/** Drops the zeros that end each run of numbers or of words. Only the last run may vanish altogether. */
function withoutPadding(pieces: Piece[]): Piece[] {
  const kept: Piece[] = [];
  let runIsNumbers: boolean | undefined;
  let trimming = false;
  for (const [index, piece] of [...pieces.entries()].reverse()) {
    if (isNumber(piece) !== runIsNumbers) [runIsNumbers, trimming] = [isNumber(piece), true];
    const previous = pieces[index - 1];
    trimming &&= piece.value === 0n && !!previous && (kept.length === 0 || isNumber(previous) === runIsNumbers);
    if (!trimming) kept.unshift(piece);
  }
  return kept;
}

function isNumber({ kind }: Piece): boolean {
  return kind !== KIND.qualifier && kind !== KIND.word;
}

function signOfRest(pieces: Piece[]): number {
  const value = pieces.find((piece) => piece.value !== 0n)?.value;
  if (value === undefined) return 0;
  return typeof value === 'bigint' && value < 0n ? -1 : 1;
}
