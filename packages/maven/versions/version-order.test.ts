import fc from 'fast-check';
import { compareVersions } from './version-order';
import { onlyVersion, parseRange, versionsInRange } from './version-range';

it('orders qualifiers, words and numbers of any size', () => {
  const ascending =
    '1-a1 1-beta-2 1-m3 1-rc1 1-SNAPSHOT 1 1-sp1 1-abc 1-xyz 1.0.1 1.2 1.10 1.99999999999999999999 2'.split(' ');
  expect(ascending.toReversed().sort(compareVersions)).toEqual(ascending);
});

it.each([
  ['1', '1.0.0'],
  ['1-ga', '1.FINAL'],
  ['1.0-cr1', '1-RC-1'],
  ['1_2', '1.02'],
  ['1..2', '1.0.2'],
])('takes %s and %s as equal', (left, right) => {
  expect(compareVersions(left, right)).toBe(0);
});

it('is antisymmetric, and orders numeric versions as their numbers', () => {
  const version = fc
    .array(fc.constantFrom('0', '1', '10', 'a', 'rc', 'ga', 'sp', 'x', 'max', '.', '-'), { maxLength: 7 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(version, version, (left, right) => compareVersions(left, right) + compareVersions(right, left) === 0),
    { numRuns: 2000 },
  );
  const numbers = fc.array(fc.nat(12), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(numbers, numbers, (left, right) => {
      const difference = left.map((value, index) => value - right[index]).find((value) => value !== 0) ?? 0;
      return compareVersions(left.join('.'), right.join('.')) === Math.sign(difference);
    }),
  );
});

it.each([
  ['[1,2)', '1 1.5 2-SNAPSHOT'],
  ['(1,2]', '1.5 2-SNAPSHOT 2'],
  ['(,1],[3,)', '1 3'],
  ['[1.*]', '1 1.5'],
])('finds the versions in %s', (range, expected) => {
  expect(versionsInRange(parseRange(range)!, ['3', '2', '2-SNAPSHOT', '1.5', '1']).join(' ')).toBe(expected);
});

it('knows a range of one version, and a malformed one', () => {
  expect(['[1.0]', '[1,1]', '[1,2]'].map((range) => onlyVersion(parseRange(range)!))).toEqual(['1.0', '1', undefined]);
  expect(['[1', '(1)', '[2,1]', '[1,2,3]', '[1,2]x'].map(parseRange)).toEqual(Array(5).fill(undefined));
});
