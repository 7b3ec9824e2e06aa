import fc from 'fast-check';
import { compile } from '../../testing/java';
import { JobpackError } from '../diagnostics';
import { javaReleaseOf, parseClass } from '.';

const bytes = compile(
  [
    `package a; public class Sample extends Thread implements Cloneable {
     long wide = 1L << 40; double été = 0.5; int 𝒳;
     public static void main(String[] args) { Runnable r = () -> System.out.println("x" + args.length); }
   }`,
  ],
  { release: 11 },
)['a/Sample.class'];

it('reads names past two-slot constants, in modified UTF-8', () => {
  const parsed = parseClass(bytes, 'Sample');
  expect(parsed).toMatchObject({
    name: 'a/Sample',
    superName: 'java/lang/Thread',
    interfaces: ['java/lang/Cloneable'],
  });
  expect(parsed.fields.map(({ name }) => name)).toEqual(['wide', 'été', '𝒳']);
  expect(parsed.methods).toContainEqual(
    expect.objectContaining({ access: 9, name: 'main', descriptor: '([Ljava/lang/String;)V' }),
  );
  expect(javaReleaseOf(bytes)).toBe(11);
});

it('gives a result or a diagnostic for a mutated class, and never crashes', () => {
  const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 4 });
  fc.assert(
    fc.property(edits, fc.nat(bytes.length * 4), (changes, length) => {
      const mutated = Buffer.from(bytes);
      for (const [at, value] of changes) mutated[at] = value;
      try {
        expect(typeof parseClass(mutated.subarray(0, length), 'Sample').name).toBe('string');
      } catch (error) {
        if (!(error instanceof JobpackError)) throw error;
      }
    }),
    { numRuns: 2000 },
  );
});
