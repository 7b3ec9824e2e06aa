import { run } from '../../../testing/commands';
import { compile, jarFile, java } from '../../../testing/java';
import { describeFault } from '../../../testing/projects';
import { behaviour, mainSource, shadeJars } from '../../../testing/shading';

const merged = async (name, copies, settings = undefined) =>
  run('unzip', [
    '-p',
    (
      await shadeJars(
        copies.map((copy) => jarFile({ [name]: copy })),
        settings,
      )
    ).jar,
    name,
  ]);

it("merges Spring's factories by key, as Spring does over a class path", async () => {
  const reader = compile([
    mainSource(`var all = new TreeMap<String, Set<String>>();
      for (var url : Collections.list(ClassLoader.getSystemResources("META-INF/spring.factories"))) {
        var file = new Properties(); file.load(url.openStream());
        for (String key : file.stringPropertyNames()) for (String item : file.getProperty(key).split(",")) all.computeIfAbsent(key, k -> new LinkedHashSet<>()).add(item.trim());
      } say(all);`),
  ]);
  const jars = [
    jarFile({ ...reader, 'META-INF/spring.factories': '# a \\\nkey=\\\r\n  a.A,\\\r\n  a.B\r\nother : x' }),
    jarFile({ 'META-INF/spring.factories': 'key=b.C,a.A' }),
  ];
  expect((await behaviour(jars)).printed).toBe('{key=[a.A, a.B, b.C], other=[x]}');
});

it.each([
  ['reference.conf', ['a = first', '{\na = second\n}'], '\na = second\n\na = first\n'],
  ['META-INF/spring.handlers', ['a=1', 'b=2\r\n'], 'a=1\nb=2\n'],
  [
    'META-INF/services/org.codehaus.groovy.runtime.ExtensionModule',
    ['moduleName=a\nextensionClasses=A', 'moduleName=b\nextensionClasses=B\nstaticExtensionClasses=S'],
    'moduleName=a\nextensionClasses=A,B\nstaticExtensionClasses=S\n',
  ],
  ['META-INF/services/org/jline/terminal/provider/exec', ['class = A', 'class = B'], 'class = A'],
  ['META-INF/LICENSE.txt', ['Apache', 'MIT', 'Apache\n'], 'Apache\n\nMIT\n'],
  ['NOTICE', ['a', 'b'], 'a\n\nb\n'],
  ['app.properties', ['a', 'b'], 'a'],
])('merges %s with no configuration', async (name, copies, expected) => {
  expect(await merged(name, copies)).toBe(expected);
});

it.each([
  ['first', 'a=1\nb=1'],
  ['append', 'a=1\nb=1\nb=1\na=2\nc=2\n'],
  ['lines', 'a=1\nb=1\na=2\nc=2\n'],
  ['properties', 'a=1\nb=1\nc=2\n'],
])('lets `merge` choose %s', async (strategy, expected) => {
  expect(await merged('reference.conf', ['a=1\nb=1', 'b=1\na=2\nc=2'], `{merge: {'**/*.conf': ${strategy}}}`)).toBe(
    expected,
  );
});

it('fails on differing copies where `merge` says so', async () => {
  expect(await merged('a.txt', ['same', 'same'], '{merge: {a.txt: fail}}')).toBe('same');
  expect(await merged('a.txt', ['one', 'two'], '{merge: {a.txt: fail}}').catch(describeFault)).toMatch(
    /merge-conflict[^]*in jar0\n {2}in jar1/,
  );
});

it('is silent about identical classes, and warns once for each pair of jars that differ', async () => {
  const classes = (text) => ({
    'a/One.class': text,
    'a/Two.class': text,
    'a/Three.class': text,
    'a/package-info.class': text,
  });
  const { warnings, report } = await shadeJars([
    jarFile({}),
    jarFile(classes('x')),
    jarFile(classes('x')),
    jarFile(classes('y')),
  ]);
  expect(warnings).toMatchInlineSnapshot(`
   "warning[duplicate-classes]: jar1 and jar3 have different copies of 3 classes
     jar1 wins, for a/One.class, a/Two.class and more
     hint: exclude the jar that should not be there"
  `);
  expect(report.dropped.map(({ from, reason }) => `${from} ${reason}`)).toEqual([
    'jar2 the same as in jar1',
    'jar3 hidden by jar1',
  ]);
});

it('excludes files, adds attributes, and warns of patterns, providers and names that are wrong', async () => {
  const own = jarFile(
    compile([
      mainSource(
        'say(new java.util.jar.JarFile(System.getProperty("java.class.path")).getManifest().getMainAttributes().getValue("Built-For"));',
      ),
    ]),
  );
  const jars = [
    own,
    jarFile({ 'a/B.class': '', 'a/keep.txt': '', 'META-INF/services/Spi': 'a.B', clash: '' }),
    jarFile({ 'clash/x': '' }),
  ];
  const { jar, names, warnings } = await shadeJars(
    jars,
    `{excludeFiles: ['a/*.class', '*.none'], relocate: {from: gone, to: x}, manifest: {Built-For: ${'é'.repeat(80)}}}`,
  );
  expect(java('-jar', jar)).toBe('é'.repeat(80));
  expect(names()).not.toContain('a/B.class');
  expect(warnings.match(/(?<=warning\[)[\w-]+/g)).toEqual([
    'pattern-unused',
    'pattern-unused',
    'file-folder-clash',
    'provider-missing',
  ]);
});

it('minimizes to what code, strings, resources and the user name', async () => {
  const names = ['Used', 'ByString', 'ByResource', 'Listed', 'Unused', 'Provider', 'ByDescriptor'];
  const classes = compile(
    names.map(
      (name) =>
        `package lib; public class ${name} implements Runnable { public void run() {} ${name === 'Used' ? 'void take(int n, ByDescriptor d) {}' : ''} }`,
    ),
  );
  const library = jarFile({
    ...classes,
    'plugins.xml': '<p class="lib.ByResource"/>',
    'META-INF/services/java.lang.Runnable': 'lib.Provider',
  });
  const body =
    'say(lib.Used.class.getDeclaredMethods().length); say(Class.forName("lib.ByString").getSimpleName()); say(ServiceLoader.load(Runnable.class).stream().count());';
  const result = await behaviour(
    [jarFile(compile([mainSource(body)], { classpath: [library] })), library],
    '{minimize: {keep: lib.List*}, relocate: {from: lib, to: to}}',
  );
  expect(result.printed).toBe('2 ByString 1');
  expect(result.report.dropped).toEqual([
    { from: 'jar1', reason: 'minimize: nothing reaches it', files: ['to/Unused.class'] },
  ]);
});
