import * as fs from 'node:fs';
import * as path from 'node:path';
import { run } from '../../testing/commands';
import { temporaryFolder } from '../../testing/folders';
import { compile, jarFile, java } from '../../testing/java';
import { behaviour, shadeJars } from '../../testing/shading';
import { faultOf } from '../../testing/projects';
import { jarInput } from '.';

const shade = async (jars, options = undefined) => (await shadeJars(jars, '{}', options)).jar;

const main = (body) =>
  `import java.util.*; public class Main { public static void main(String[] args) throws Exception { ${body} } }`;
const printsResources = compile([
  main(
    'for (String name : List.of("a", "b", "c", "d")) { var in = Main.class.getResourceAsStream("/" + name); System.out.print(in == null ? "-" : new String(in.readAllBytes())); }',
  ),
]);

it('merges service files, whatever their comments and line ends', async () => {
  const provider = (name) =>
    `public class ${name} implements Runnable { public void run() { System.out.print("${name}"); } }`;
  const classes = compile([
    main('ServiceLoader.load(Runnable.class).forEach(Runnable::run);'),
    ...['A', 'B', 'C'].map(provider),
  ]);
  const services = (text) => ({ 'META-INF/services/java.lang.Runnable': text });
  expect(
    (
      await behaviour([
        jarFile({ ...classes, ...services('B # no final newline') }),
        jarFile(services('# licence\r\n A \r\nB\r\nC')),
      ])
    ).printed,
  ).toBe('BAC');
});

it('runs classes from a signed jar', async () => {
  const signed = jarFile(compile([main('System.out.print("signed");')]));
  const keys = ['-keystore', path.join(temporaryFolder(), 'keys'), '-storepass', 'password'];
  run('keytool', ['-genkeypair', '-keyalg', 'EC', '-alias', 'test', '-dname', 'CN=test', ...keys]);
  run('jarsigner', [...keys, signed, 'test']);
  expect((await behaviour([signed])).printed).toBe('signed');
  expect(
    run('unzip', ['-Z1', await shade([signed])])
      .trim()
      .split('\n'),
  ).toEqual(['META-INF/', 'META-INF/MANIFEST.MF', 'Main.class']);
});

it('lets the first jar win, and activates only the versioned entries that a class path would', async () => {
  const flag = { 'META-INF/MANIFEST.MF': 'Manifest-Version: 1.0\r\nMulti-Release: true\r\n' };
  const jars = [
    jarFile({ ...printsResources, a: '1', b: '1', 'META-INF/versions/11/b': 'inactive' }),
    jarFile({
      ...flag,
      a: '2',
      'META-INF/versions/11/a': 'hidden',
      c: '2',
      'META-INF/versions/11/c': 'V',
      'META-INF/versions/9/d': 'W',
    }),
    jarFile({ ...flag, d: '3', 'META-INF/versions/11/d': 'hidden' }),
  ];
  expect((await behaviour(jars)).printed).toBe('11VW');
});

it('starts a main class whose name needs several manifest lines', async () => {
  const name = `${'rather.lengthy.'.repeat(12)}name`;
  const classes = compile([`package ${name}; ${main('System.out.print("ran");')}`]);
  expect(java('-jar', await shade([jarFile(classes)], { mainClass: `${name}.Main` }))).toBe('ran');
});

it('writes more than 65,535 entries, which JarFile, JarInputStream, unzip and Python all read', async () => {
  const counter = compile([
    main(`var stream = new java.util.jar.JarInputStream(new java.io.FileInputStream(args[0])); int count = 0;
      while (stream.getNextJarEntry() != null) { stream.readAllBytes(); count++; }
      System.out.print(stream.getManifest().getMainAttributes().getValue("Main-Class") + " " + count + " " + new java.util.jar.JarFile(args[0]).size());`),
  ]);
  const many = (prefix) =>
    jarFile(Object.fromEntries(Array.from({ length: 35_000 }, (_, index) => [`${prefix}${index}`, ''])));
  const jar = await shade([await shade([many('a'), many('b')]), jarFile(counter)]);
  expect(java('-jar', jar, jar)).toBe('Main 70001 70003');
  expect(run('unzip', ['-tq', jar])).toContain('No errors');
  expect(
    run('python3', [
      '-c',
      'import sys, zipfile; z = zipfile.ZipFile(sys.argv[1]); print(len(z.namelist()), z.testzip())',
      jar,
    ]),
  ).toBe('70003 None\n');
});

it('takes the last of two entries with one name in a jar, and keeps a stored nested jar stored', async () => {
  const twice = path.join(temporaryFolder(), 'twice.jar');
  const script =
    "import sys, zipfile; z = zipfile.ZipFile(sys.argv[1], 'w'); z.writestr('a', '1'); z.writestr('a', '2'); z.writestr('lib/x.jar', 'x' * 999); z.close()";
  run('python3', ['-W', 'ignore', '-c', script, twice]);
  const { printed, jar } = await behaviour([jarFile(printsResources), twice]);
  expect(printed).toBe('2---');
  expect(run('zipinfo', [jar, 'lib/x.jar'])).toContain(' stor ');
});

describe('a damaged or hostile jar', () => {
  const edited = (files, edit) => {
    const file = jarFile(files);
    const bytes = fs.readFileSync(file);
    fs.writeFileSync(file, edit(bytes, bytes.lastIndexOf('PK\x01\x02')) ?? bytes);
    return () => jarInput(file, 'g:bad:1');
  };
  const BOMB = { 'META-INF/MANIFEST.MF': Buffer.alloc(20_000_000) };

  it.each([
    ['cut short', { a: 'a' }, (bytes) => bytes.subarray(0, -10)],
    ['overlaps another entry', { a: 'a', b: 'b' }, (bytes, last) => void bytes.writeUInt32LE(0, last + 42)],
    ['is encrypted', { a: 'a' }, (bytes, last) => void bytes.writeUInt16LE(1, last + 8)],
    ['does not inflate to its stated size', BOMB, (bytes, last) => void bytes.writeUInt32LE(100, last + 24)],
    ['is over 64 MiB', BOMB, (bytes, last) => void bytes.writeUInt32LE(4e9, last + 24)],
  ])('is named: %s', (reason, files, edit) => {
    expect(faultOf(edited(files, edit))).toMatch(
      new RegExp(`^error\\[archive-invalid\\]: g:bad:1 is damaged: .*${reason}`),
    );
  });
});
