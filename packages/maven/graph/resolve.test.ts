import { manages, needs, PACKAGING_POM, parent, pomXml, repositoryFiles } from '../../../testing/maven-repository';
import { describeFault } from '../../../testing/projects';
import { formatDiagnostic } from '../../diagnostics';
import { formatCoordinate } from '../../manifest';
import { resolve } from '..';
import { parsePom } from '../model/parse-pom';

/** Resolves a project, given as the XML inside its <project>, from POMs in memory. Unlisted modules are leaves. */
async function resolveIn(modules, project, { target = { platform: 'linux/amd64', jdk: 17 }, delay = () => 0 } = {}) {
  const files = repositoryFiles(modules);
  const asked = [];
  const source = {
    async pom({ group, artifact, version }) {
      asked.push(`${artifact}:${version}`);
      for (let ticks = delay(); ticks > 0; ticks--) await Promise.resolve();
      if (artifact === 'gone') return undefined;
      return Buffer.from(
        files[`${group}/${artifact}/${version}/${artifact}-${version}.pom`] ?? pomXml(`${artifact}:${version}`),
      );
    },
    versions: async ({ artifact }) => ({
      versions: Object.keys(modules).flatMap((id) => (id.startsWith(`${artifact}:`) ? [id.split(':')[1]] : [])),
      release: '7',
    }),
  };
  const chain = [parsePom(Buffer.from(pomXml('project:1', project)))];
  const pom = {
    chain,
    files: [],
    basedir: '/',
    fileExists: () => false,
    variables: new Map(),
    settingsProfiles: [],
    namedProfiles: [],
  };
  const { artifacts, findings } = await resolve(
    { dependencies: [], versions: [], boms: [], repositories: [], pins: new Map(), target, pom },
    source,
  );
  const list = artifacts
    .map(({ coordinate, scope }) => formatCoordinate(coordinate).slice(2) + (scope === 'compile' ? '' : `/${scope}`))
    .join(' ');
  return {
    list,
    asked,
    rules: artifacts.map(({ rule }) => rule),
    warnings: findings.map((finding) => formatDiagnostic('warning', finding)).join('\n'),
  };
}

const bom = (id) => `${id} import type=pom`;
const profile = (activation, body) => `<profile><activation>${activation}</activation>${body}</profile>`;
const moved = (fields) => `<distributionManagement><relocation>${fields}</relocation></distributionManagement>`;

it.each([
  [
    'the nearest version wins, and a tie goes to the first',
    { 'a:1': needs('b:1', 'x:1'), 'b:1': needs('y:9'), 'c:1': needs('x:2', 'y:1') },
    needs('a:1', 'c:1'),
    'a:1 b:1 x:1 c:1 y:1',
  ],
  [
    "a loser's dependencies go with it",
    { 'a:1': needs('x:1'), 'x:1': needs('only:1') },
    needs('a:1', 'x:2'),
    'a:1 x:2',
  ],
  [
    'test, provided and optional edges end below the project',
    { 'a:1': needs('t:1 test', 'p:1 provided', 'o:1 optional', 'r:1 runtime') },
    needs('a:1', 'd:1 optional'),
    'a:1 r:1/runtime d:1',
  ],
  [
    "the widest scope wins, even a loser's, with the other path's version",
    { 'p:1': needs('x:1'), 'c:1': needs('x:2') },
    needs('p:1 provided', 'c:1'),
    'p:1/provided x:1 c:1',
  ],
  ['a direct test scope hides a transitive compile', { 'a:1': needs('x:1') }, needs('a:1', 'x:1 test'), 'a:1 x:1/test'],
  [
    'a managed scope is not derived',
    { 't:1': needs('x:1') },
    manages('x:2 compile') + needs('t:1 test'),
    't:1/test x:2',
  ],
  [
    "a library's management reaches only its own list",
    { 'a:1': manages('b:1', 'x:9') + needs('b'), 'b:1': needs('x:1') },
    needs('a:1'),
    'a:1 b:1 x:1',
  ],
  [
    "only the winning path's exclusions count",
    { 'a:1': needs('b:1'), 'b:1': needs('x:1'), 'c:1': needs('b:1') },
    needs('a:1 -x', 'c:1'),
    'a:1 b:1 c:1',
  ],
  [
    "a child's property changes its parent's version",
    {
      'p:1': `${PACKAGING_POM}<properties><v>1</v></properties>${needs('x:${v}')}`,
      'a:1': `${parent('p:1')}<properties><v>2</v></properties>`,
    },
    needs('a:1'),
    'a:1 x:2',
  ],
  [
    "a parent's entry beats a child's BOM, and the first BOM the second",
    { 'p:1': PACKAGING_POM + manages('x:1'), 'm:1': manages('x:2', 'y:2'), 'n:1': manages('y:3') },
    parent('p:1') + manages(bom('m:1'), bom('n:1')) + needs('x', 'y'),
    'x:1 y:2',
  ],
  [
    'the last duplicate wins, in the place of the first',
    { 'a:1': needs('x:1', 'y:1', 'x:2') },
    needs('a:1'),
    'a:1 x:2 y:1',
  ],
  [
    'a deep range beats a direct version',
    { 'a:1': needs('x:[2,4)'), 'x:2': '', 'x:3': '', 'x:4': '' },
    needs('x:1', 'a:1'),
    'a:1 x:3',
  ],
  ['RELEASE comes from the metadata', {}, needs('x:RELEASE'), 'x:7'],
  [
    'old and new names are one conflict',
    { 'old:1': moved('<artifactId>new</artifactId>'), 'a:1': needs('old:0', 'new:2') },
    needs('old:1', 'a:1'),
    'new:1 a:1',
  ],
  ['a cycle ends', { 'a:1': needs('b:1'), 'b:1': needs('a:2', 'c:1') }, needs('a:1'), 'a:1 b:1 c:1'],
  [
    'a type picks the file, and a war keeps its dependencies to itself',
    { 'w:1': needs('x:1'), 'p:1': needs('y:1') },
    needs('w:1 type=war', 'p:1 type=pom', 't:1 type=test-jar'),
    'w:1@war p:1@pom y:1 t:1:tests',
  ],
  [
    'a default profile yields to any other',
    {
      'a:1': `<profiles>${profile('<activeByDefault>true</activeByDefault>', needs('d:1'))}${profile('<jdk>[11,)</jdk>', needs('j:1'))}</profiles>`,
    },
    needs('a:1'),
    'a:1 j:1',
  ],
  [
    "a BOM's profiles see the packaging of the POM that imports it",
    {
      'm:1': `${PACKAGING_POM}<profiles>${profile('<property><name>packaging</name><value>jar</value></property>', manages('x:2'))}</profiles>`,
      'a:1': needs('x:1'),
    },
    manages(bom('m:1')) + needs('a:1'),
    'a:1 x:2',
  ],
  [
    'what management makes optional is dropped if it is then relocated',
    { 'a:1': needs('old:1', 'kept:1'), 'old:1': moved('<artifactId>new</artifactId>') },
    manages('old:1 optional', 'kept:1 optional') + needs('a:1'),
    'a:1 kept:1',
  ],
  [
    'what management makes a test dependency is dropped if it relocates to itself',
    { 'a:1': needs('x:1'), 'x:1': moved('<version>1</version>') },
    manages('x:1 test') + needs('a:1'),
    'a:1',
  ],
  [
    'a group that a cycle has settled too early stays in the graph',
    { 'a:1': needs('b:1', 'c:1'), 'b:1': needs('d:1'), 'c:1': needs('c:1', 'd:1') },
    needs('a:1', 'b:2'),
    'a:1 c:1 d:1 b:2',
  ],
  [
    'management can lead out of a relocation loop',
    {
      'a:1': needs('old:1'),
      'old:1': moved('<artifactId>x</artifactId>'),
      'x:1': moved('<version>1</version>'),
      'x:2': needs('y:1'),
    },
    manages('x:2') + needs('a:1'),
    'a:1 x:2 y:1',
  ],
])('%s', async (_, modules, project, expected) => {
  expect((await resolveIn(modules, project)).list).toBe(expected);
});

it("activates profiles for the job's platform and Java, and not the host's", async () => {
  const modules = {
    'a:1': `<profiles>${profile('<os><arch>aarch64</arch></os>', needs('arm:1'))}${profile('<jdk>21</jdk>', needs('new:1'))}</profiles>`,
  };
  expect((await resolveIn(modules, needs('a:1'))).list).toBe('a:1');
  expect((await resolveIn(modules, needs('a:1'), { target: { platform: 'linux/arm64', jdk: 21 } })).list).toBe(
    'a:1 arm:1 new:1',
  );
});

const POM = pomXml('a:1', `<name>NAME</name>${needs('x:1')}`);

it.each([
  ['HTML entities', POM.replace('NAME', '&oslash;&nbsp;&#248;')],
  ['a byte-order mark', `\ufeff${POM}`],
  ['a Latin-1 byte with no declaration', Buffer.from(POM.replace('NAME', 'ø'), 'latin1')],
  ['UTF-16', Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${POM}`, 'utf16le')],
  ['an unknown element', POM.replace('<name>', '<odd><a/><a/></odd><name>')],
  ['a document type', `<!DOCTYPE project [<!ENTITY unused "x">]>${POM}`],
  ['an entity inside a comment', POM.replace('NAME', '<!-- &what; -->')],
])('reads a POM with %s', async (_, rawPom) => {
  expect(await resolveIn({ 'a:1': { rawPom } }, needs('a:1'))).toMatchObject({ list: 'a:1 x:1', warnings: '' });
});

it.each([
  ['an unknown entity', POM.replace('NAME', '&what;')],
  ['an entity that it declares itself', `<!DOCTYPE project [<!ENTITY own "x">]>${POM.replace('NAME', '&own;')}`],
  ['a repeated tag', POM.replace('<name>', '<name/><name>')],
  ['text after its end', `${POM}x`],
  [
    'a test dependency with no version',
    POM.replace(
      '</dependencies>',
      '<dependency><groupId>g</groupId><artifactId>t</artifactId><scope>test</scope></dependency></dependencies>',
    ),
  ],
  [
    'properties that multiply',
    POM.replace(
      '<name>',
      `<properties>${Array.from({ length: 40 }, (_, n) => `<p${n}>\${p${n + 1}}\${p${n + 1}}</p${n}>`).join('')}</properties><name>`,
    ),
  ],
])('drops the dependencies of a POM with %s, and names them', async (_, rawPom) => {
  expect(await resolveIn({ 'a:1': { rawPom } }, needs('a:1'))).toMatchObject({
    list: 'a:1',
    warnings: expect.stringMatching(/pom-invalid[^]*lost: g:x\n {2}hint/),
  });
});

it.each([
  [
    "a missing parent, even a loser's",
    { 'a:1': needs('x:1'), 'x:1': parent('gone:1') },
    needs('a:1', 'x:2'),
    /not-found\]: No repository has the parent g:gone:1\n {2}g:a:1\n {4}needs g:x:1/,
  ],
  [
    'ranges with nothing in common',
    { 'a:1': needs('x:[1,2)'), 'x:1': '', 'x:2': '' },
    needs('a:1', 'x:[2,)'),
    /version-conflict[^]*needs g:x:\[1,2\)\n {2}g:x:\[2,\)/,
  ],
  [
    'management that undoes a relocation for ever',
    {
      'a:1': needs('x:1'),
      'x:1': moved('<artifactId>y</artifactId>'),
      'y:2': moved('<artifactId>x</artifactId><version>3</version>'),
    },
    manages('x:1', 'y:2') + needs('a:1'),
    /in a circle/,
  ],
])('refuses %s', async (_, modules, project, expected) => {
  expect(await resolveIn(modules, project).catch(describeFault)).toMatch(expected);
});

it('knows which rule chose each version', async () => {
  const modules = {
    'a:1': needs('d:2', 'm:1', 'f:1', 'n:1', 'r:[1,9)', 'l:[2]'),
    'b:1': needs('f:2', 'c:1'),
    'c:1': needs('n:2'),
    'r:1': '',
    'r:2': '',
  };
  const { list, rules } = await resolveIn(modules, manages('m:2') + needs('l:1', 'a:1', 'b:1', 'd:1'));
  expect(list.split(' ').map((id, index) => `${id} ${rules[index]}`)).toEqual([
    'a:1 unopposed',
    'm:2 managed',
    'f:1 first',
    'n:1 nearest',
    'r:2 highest-in-range',
    'l:2 range-limit',
    'b:1 unopposed',
    'c:1 unopposed',
    'd:1 direct',
  ]);
});

it('costs what the graph does and not its 2^60 paths, whatever order POMs arrive in', async () => {
  const layer = (depth) => [`l${depth}:1`, `r${depth}:1`];
  const modules = Object.fromEntries(
    Array.from({ length: 60 }, (_, depth) => layer(depth).map((id) => [id, needs(...layer(depth + 1))])).flat(),
  );
  const first = await resolveIn(modules, needs(...layer(0)));
  expect(first.asked).toHaveLength(122);
  let turn = 0;
  expect((await resolveIn(modules, needs(...layer(0)), { delay: () => (turn++ * 37) % 101 })).list).toBe(first.list);
});
