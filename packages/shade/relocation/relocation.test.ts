import * as fs from 'node:fs';
import fc from 'fast-check';
import { run } from '../../../testing/commands';
import { compile, jarFile, java } from '../../../testing/java';
import { behaviour, mainSource, shadeJars } from '../../../testing/shading';
import { renameClass, renameInSignature, textsOfClass } from '../../classfile';
import { JobpackError } from '../../diagnostics';
import { createRelocator } from './relocator';

const MOVE = '{relocate: {from: lib, to: moved.lib}}';
const RUNTIME = '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME)';

const LIBRARY = compile([
  'package lib; public class Box<T> implements java.io.Serializable { public T value; public class Inner<U> {} public String toString() { return "box"; } }',
  'package lib; public class A implements Runnable { public void run() { System.out.print("ran "); } }',
  'package lib; public class B {}',
  'package lib; public class Aa {}',
  'package lib; public class BB {}',
  'package lib; public enum Colour { RED }',
  'package lib; public interface Spi {}',
  'package lib.impl; public class Plugin1 implements lib.Spi {}',
  'package lib; public interface Fn extends java.io.Serializable { Box<String> apply(int n, Box<String>[] boxes); }',
  `package lib; ${RUNTIME} public @interface Mark { Class<?> type() default B.class; Colour colour() default Colour.RED; String name() default "lib.A"; }`,
  `package lib; ${RUNTIME} @java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE) public @interface Use { String value(); }`,
  'package library; public class Stays {}',
]);
const library = (more = {}) =>
  jarFile({ ...LIBRARY, 'lib/data.txt': 'data', 'META-INF/services/lib.Spi': 'lib.impl.Plugin1 # one', ...more });
const program = (body, members = '', release = 17) =>
  jarFile(compile([mainSource(body, members)], { classpath: [library()], release }));
const LOAD = 'static String load(String name) throws Exception { return Class.forName(name).getSimpleName(); }';

it.each([
  [
    'packages by their boundaries, and a field apart from a string of its name',
    'say(new library.Stays().getClass().getName()); say("liberty"); say(Main.class.getField("l".concat("ib")).get(null)); say(Class.forName("lib.A").getPackageName().equals("lib"));',
    'public static long lib = 1L << 40;',
    'library.Stays liberty 1099511627776 true',
  ],
  [
    'generic signatures, with inner classes and a type variable that starts with L',
    'var type = (java.lang.reflect.ParameterizedType) Holder.class.getDeclaredField("field").getGenericType(); say(((Class<?>) type.getRawType()).getSimpleName()); say(type.getActualTypeArguments()[0]); say(Holder.class.getTypeParameters()[0].getBounds()[0] == lib.A.class); say(new lib.B[1][1].getClass().getSimpleName());',
    'static class Holder<Llib extends lib.A> { lib.Box<List<? extends lib.B>>.Inner<Llib> field; }',
    'Inner Llib true B[][]',
  ],
  [
    'annotations: defaults, parameters, type uses and record components',
    'var component = Row.class.getRecordComponents()[0]; var mark = component.getAnnotation(lib.Mark.class); say(mark.type().getSimpleName() + mark.colour() + load(mark.name())); say(load(component.getAnnotatedType().getAnnotation(lib.Use.class).value())); say(load(((lib.Mark) Main.class.getDeclaredMethod("take", int.class).getParameterAnnotations()[0][0]).name())); say(new Row(new lib.Box<>()));',
    `${LOAD} record Row(@lib.Mark lib.@lib.Use("lib.B") Box<String> box) {} static void take(@lib.Mark(name = "lib.Aa") int n) { Object o = (@lib.Use("x") String) "local"; }`,
    'BREDA B Aa Row[box=box]',
  ],
  [
    'a serializable lambda',
    'lib.Box<String> kept = new lib.Box<>(); lib.Fn fn = (n, boxes) -> kept; var bytes = new ByteArrayOutputStream(); new ObjectOutputStream(bytes).writeObject(fn); say(((lib.Fn) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()).apply(1, null));',
    '',
    'box',
  ],
  [
    'names at the start and in the middle of a concatenation',
    'say(load("lib.impl.Plugin" + (args.length + 1))); String none = String.join("", args); say(load(none + "lib.B" + none)); say(load(("a " + none + " lib.A " + none).split(" +")[1])); say(load("[Llib.B;"));',
    LOAD,
    'Plugin1 B A B[]',
  ],
  [
    'string switches: dense, colliding, and in an interface',
    'for (Class<?> type : List.of(lib.A.class, lib.B.class, lib.Aa.class, lib.BB.class, String.class, Main.class)) say(dense(type.getName()) + Sparse.of(type.getName()));',
    `static int dense(String s) { switch (s) { case "lib.A": return 1; case "lib.B": return 2; case "lib.C": return 3; case "lib.D": return 4; default: return 0; } }
     interface Sparse { static String of(String s) { return switch (s) { case "lib.Aa" -> "a"; case "lib.BB" -> "b"; case "java.lang.String" -> "s"; default -> "-"; }; } }`,
    '1- 2- 0a 0b 0s 0-',
  ],
  [
    'resources and services',
    'say(new String(Main.class.getResourceAsStream("/lib/data.txt").readAllBytes())); say(lib.A.class.getResource("data.txt") != null); say(ServiceLoader.load(lib.Spi.class).findFirst().isPresent()); say(ClassLoader.getSystemResource("META-INF/services/lib.Spi") != null);',
    '',
    'data true true true',
  ],
  [
    'nothing in strings that only look like names, or that are not plain UTF-8',
    'say("lib.timeout"); say("see lib.A"); say("\\n\\005lib.A".length()); say("\\0\\ud800 é".hashCode()); new lib.A().run();',
    '',
    'lib.timeout see lib.A 7 53140681 ran',
  ],
])('moves %s', async (_, body, members, expected) => {
  const { printed, names, warnings } = await behaviour([program(body, members), library()], MOVE);
  expect([printed, warnings]).toEqual([expected, '']);
  expect(names().filter((name) => name.startsWith('lib/'))).toEqual([]);
});

it("moves the descriptors in Kotlin's metadata whatever `strings` says, and leaves its binary part alone", async () => {
  const annotation = jarFile(
    compile([`package kotlin; ${RUNTIME} public @interface Metadata { String[] d1(); String[] d2(); }`]),
  );
  const members = '@kotlin.Metadata(d1 = "lib/A", d2 = {"lib/A", "(I[Llib/B;)V"}) static class Data {}';
  const body =
    'var data = Data.class.getAnnotation(kotlin.Metadata.class); say(List.of(data.d1())); say(List.of(data.d2()));';
  const own = jarFile(compile([mainSource(body, members)], { classpath: [annotation] }));
  const { jar } = await shadeJars([own, annotation, library()], '{relocate: {from: lib, to: to, strings: false}}');
  expect(java('-jar', jar)).toBe('[lib/A] [to/A, (I[Lto/B;)V]');
});

it('moves a class of a version that does not exist yet, and leaves its package findable', async () => {
  const future = Buffer.from(LIBRARY['lib/BB.class']);
  future.writeUInt16BE(999, 6);
  const { printed, jar } = await behaviour(
    [
      program('say(ClassLoader.getSystemResource("lib/impl/") != null);'),
      library({ 'lib/BB.class': future, 'lib/impl/': '' }),
    ],
    MOVE,
  );
  expect(printed).toBe('true');
  expect(run('unzip', ['-p', jar, 'moved/lib/BB.class'])).toContain('moved/lib/BB');
});

it('moves versioned entries and the main class, and applies a rule once', async () => {
  const version = (text) =>
    compile([
      `package lib; public class Start { public static void main(String[] a) { System.out.print("${text} " + Start.class.getName()); } }`,
    ])['lib/Start.class'];
  const multi = jarFile({
    'META-INF/MANIFEST.MF': 'Multi-Release: true\n',
    'lib/Start.class': version('base'),
    'META-INF/versions/11/lib/Start.class': version('new'),
  });
  expect(
    java(
      '-jar',
      (await shadeJars([jarFile({}), multi], '{relocate: {from: lib, to: lib.lib}}', { mainClass: 'lib.Start' })).jar,
    ),
  ).toBe('new lib.lib.Start');
});

it('obeys `exclude` and `strings: false`, and reports the strings that it moves', async () => {
  const jars = [
    program('say(lib.A.class.getName()); say(lib.B.class.getName()); say("lib.B"); say("lib/B");'),
    library(),
  ];
  expect(
    java('-jar', (await shadeJars(jars, '{relocate: {from: lib, to: to, exclude: lib.A, strings: false}}')).jar),
  ).toBe('lib.A to.B lib.B lib/B');
  expect((await shadeJars(jars, MOVE)).report).toMatchObject({
    moved: [{ from: 'lib', files: 13 }],
    movedStrings: [{ in: 'jar0', strings: ['lib.B', 'lib/B'] }, { in: 'jar1' }],
  });
});

it("keeps reference.conf's keys, and moves the classes that it names", async () => {
  const { jar } = await shadeJars(
    [program('say("lib.impl");'), library({ 'reference.conf': 'lib.impl = "lib.impl.Plugin1"' })],
    MOVE,
  );
  expect([java('-jar', jar), run('unzip', ['-p', jar, 'reference.conf'])]).toEqual([
    'lib.impl',
    'lib.impl = "moved.lib.impl.Plugin1"',
  ]);
});

it('warns of what a move breaks: native methods, Scala signatures, and types shared with the cluster', async () => {
  const cluster = compile(['package cluster; public class Api { public static void take(lib.B b) {} }'], {
    classpath: [library()],
  });
  const risky = compile(
    [
      'package lib; public class Jni { native void call(); }',
      'package lib; public class Signed { String ScalaSig; }',
      'class User { void use() { cluster.Api.take(null); } }',
    ],
    { classpath: [library(), jarFile(cluster)] },
  );
  const { warnings } = await shadeJars([program(''), library(risky)], MOVE, { provided: ['cluster/Api.class'] });
  expect(warnings.match(/(?<=warning\[)[\w-]+/g)).toEqual([
    'relocation-native',
    'relocation-scala',
    'relocation-shared',
  ]);
});

describe('as properties', () => {
  const rule = (from, to) =>
    createRelocator({
      rules: [{ from, to, exclude: [], strings: true }],
      moved: Object.keys(LIBRARY)
        .filter((name) => name.startsWith('lib/'))
        .map((name) => name.replace('lib', from))
        .sort(),
      configRoots: [],
    });

  it('renames exactly the classes of any signature', () => {
    const { type } = fc.letrec((tie) => ({
      type: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('I', 'TLlib;', 'TT;', 'L@A;', 'Llibrary/Stays;'),
        tie('type').map((inner) => `[${inner}`),
        fc
          .array(tie('type'), { minLength: 1, maxLength: 2 })
          .map((inner) => `L@Box<+${inner.join('*')}>.Llib<${inner[0]}>;`),
      ),
    }));
    fc.assert(
      fc.property(fc.array(type), type, (parameters, result) => {
        const signature = `<Llib:L@A;T::L@Spi;>(${parameters.join('')})${result}^L@B;`;
        expect(renameInSignature(signature.replaceAll('@', 'lib/'), rule('lib', 'x').type)).toBe(
          signature.replaceAll('@', 'x/'),
        );
      }),
    );
  });

  it('is undone by the opposite move', () => {
    fc.assert(
      fc.property(
        fc.constantFrom('lib/Box.class', 'lib/Fn.class', 'lib/Colour.class'),
        fc.stringMatching(/^[a-z漢]{1,30}\.é[a-z]{0,9}$/),
        (name, to) => {
          const back = createRelocator({
            rules: [{ from: to, to: 'lib', exclude: [], strings: true }],
            moved: Object.keys(LIBRARY)
              .map((file) => file.replace('lib', to.replace('.', '/')))
              .sort(),
            configRoots: [],
          });
          const moved = renameClass(LIBRARY[name], name, rule('lib', to))!.bytes;
          expect(renameClass(moved, name, back)!.bytes.equals(LIBRARY[name])).toBe(true);
        },
      ),
    );
  });

  it('gives a class or a diagnostic for a mutated class, and never crashes', () => {
    const jar = program(
      'switch (args[0]) { case "lib.A": say(1); case "lib.B": say(new lib.B()); }',
      '@lib.Mark(name = "lib.B") lib.@lib.Use("lib.A") B field;',
    );
    run('unzip', ['-qo', jar, '-d', `${jar}.d`]);
    const [original, relocator] = [fs.readFileSync(`${jar}.d/Main.class`), rule('lib', 'x')];
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { maxLength: 4 }), (changes) => {
        const mutated = Buffer.from(original);
        for (const [at, value] of changes) mutated[at] = value;
        try {
          expect(
            textsOfClass(renameClass(mutated, 'Main', relocator)?.bytes ?? mutated, 'Main').length,
          ).toBeGreaterThan(0);
        } catch (error) {
          if (!(error instanceof JobpackError)) throw error;
        }
      }),
      { numRuns: 3000 },
    );
  });
});
