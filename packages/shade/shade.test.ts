import * as path from 'node:path';
import { run } from '../../testing/commands';
import { temporaryFolder } from '../../testing/folders';
import { compile, jarFile, java } from '../../testing/java';
import { writeZip } from '../archive';
import { jarInput, planJar } from '.';

function shade(jars, options = { mainClass: 'Main' }) {
  const jar = path.join(temporaryFolder(), 'shaded.jar');
  writeZip(
    jar,
    planJar(
      jars.map((file) => jarInput(file, file)),
      options,
    ).files.values(),
  );
  return jar;
}

/** What a program prints from the shaded jar, which has to be what it prints from the plain class path. */
function behaviour(jars) {
  const printed = java('-jar', shade(jars));
  expect(printed).toBe(java('-cp', jars.join(path.delimiter), 'Main'));
  return printed;
}

const main = (body) =>
  `import java.util.*; public class Main { public static void main(String[] args) throws Exception { ${body} } }`;
const printsResources = compile([
  main(
    'for (String name : List.of("a", "b", "c", "d")) { var in = Main.class.getResourceAsStream("/" + name); System.out.print(in == null ? "-" : new String(in.readAllBytes())); }',
  ),
]);

it('merges service files, whatever their comments and line ends', () => {
  const provider = (name) =>
    `public class ${name} implements Runnable { public void run() { System.out.print("${name}"); } }`;
  const classes = compile([
    main('ServiceLoader.load(Runnable.class).forEach(Runnable::run);'),
    ...['A', 'B', 'C'].map(provider),
  ]);
  const services = (text) => ({ 'META-INF/services/java.lang.Runnable': text });
  expect(
    behaviour([
      jarFile({ ...classes, ...services('B # no final newline') }),
      jarFile(services('# licence\r\n A \r\nB\r\nC')),
    ]),
  ).toBe('BAC');
});

it('runs classes from a signed jar', () => {
  const signed = jarFile(compile([main('System.out.print("signed");')]));
  const keys = ['-keystore', path.join(temporaryFolder(), 'keys'), '-storepass', 'password'];
  run('keytool', ['-genkeypair', '-keyalg', 'EC', '-alias', 'test', '-dname', 'CN=test', ...keys]);
  run('jarsigner', [...keys, signed, 'test']);
  expect(behaviour([signed])).toBe('signed');
  expect(
    run('unzip', ['-Z1', shade([signed])])
      .trim()
      .split('\n'),
  ).toEqual(['META-INF/', 'META-INF/MANIFEST.MF', 'Main.class']);
});

it('lets the first jar win, and activates only the versioned entries that a class path would', () => {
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
  expect(behaviour(jars)).toBe('11VW');
});

it('starts a main class whose name needs several manifest lines', () => {
  const name = `${'rather.lengthy.'.repeat(12)}name`;
  const classes = compile([`package ${name}; ${main('System.out.print("ran");')}`]);
  expect(java('-jar', shade([jarFile(classes)], { mainClass: `${name}.Main` }))).toBe('ran');
});

it('writes more than 65,535 entries, which JarFile, JarInputStream, unzip and Python all read', () => {
  const counter = compile([
    main(`var stream = new java.util.jar.JarInputStream(new java.io.FileInputStream(args[0])); int count = 0;
      while (stream.getNextJarEntry() != null) { stream.readAllBytes(); count++; }
      System.out.print(stream.getManifest().getMainAttributes().getValue("Main-Class") + " " + count + " " + new java.util.jar.JarFile(args[0]).size());`),
  ]);
  const many = (prefix) =>
    jarFile(Object.fromEntries(Array.from({ length: 35_000 }, (_, index) => [`${prefix}${index}`, ''])));
  const jar = shade([shade([many('a'), many('b')]), jarFile(counter)]);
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
