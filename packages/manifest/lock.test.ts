import fc from 'fast-check';
import { faultOf } from '../../testing/projects';
import { hashOf } from '../system';
import { digestOf, formatLock, lockMatches, parseCoordinate, parseLock } from '.';

it('reads back every lock that it writes, hashes that look like numbers included', () => {
  const artifact = fc.record(
    {
      id: fc.stringMatching(/^g:[a-z]{1,5}:\d\.\d0(:linux)?(@zip)?$/).map(parseCoordinate),
      scope: fc.constantFrom('compile', 'provided', 'runtime', 'test'),
      sha256: fc.oneof(fc.string().map(hashOf), fc.stringMatching(/^\d{64}$/)),
      size: fc.nat(),
      via: fc.constant('g:a'),
      range: fc.constantFrom('[1,2)', '(,1.0],[2,)'),
    },
    { requiredKeys: ['id', 'scope', 'sha256'], noNullPrototype: true },
  );
  fc.assert(
    fc.property(fc.array(artifact), fc.array(fc.string({ minLength: 1 })), (maven, declared) => {
      const lock = {
        maven,
        tools: maven.slice(1),
        python: [{ name: 'a', version: '1.10', scope: 'compile', direct: true }],
        declared,
        digest: digestOf(declared),
      };
      expect(parseLock(formatLock(lock), 'lock')).toEqual(lock);
      expect(lockMatches(formatLock(lock), declared)).toBe(true);
      expect(lockMatches(formatLock(lock), [...declared, 'more'])).toBe(false);
    }),
  );
});

it('refuses a newer format, and names the line of a damaged entry', () => {
  expect(faultOf(() => parseLock('lockVersion: 2\nall: new', 'lock'))).toContain('error[lock-too-new]');
  expect(
    faultOf(() => parseLock('lockVersion: 1\nmaven:\n  - { id: g:a:1, scope: compile, sha256: ../x }', 'lock')),
  ).toContain('lock:3:42');
});
