import { fileRepository, manages, needs, PACKAGING_POM, parent, pomXml } from '../../../testing/maven-repository';
import { testProject } from '../../../testing/projects';
import { temporaryFolder } from '../../../testing/folders';
import { lockProject, packageProject } from '..';

const { url } = fileRepository({
  'a:1': needs('b:1'),
  'a:2': needs('b:1'),
  'b:1': '',
  'b:2': '',
  'c:1': '',
  'bom:1': manages('b:2'),
});
const CENTRAL = `<repositories><repository><id>central</id><url>${url}</url></repository></repositories>`;
const PARENT = (version) =>
  pomXml(
    'parent:1',
    `${PACKAGING_POM}<properties><a>${version}</a></properties>${manages('a:${a}', 'bom:1 import type=pom')}${CENTRAL}`,
  );
const CHILD = pomXml(
  'job:1',
  `${parent('parent:1')}\n${needs('a')}\n<profiles><profile><activation><file><exists>marker</exists></file></activation>${needs('c:1 test')}</profile></profiles>`,
);
const job = (files = {}) =>
  testProject({ 'jobpack.yaml': 'pom: pom.xml', 'pom.xml': CHILD, '../pom.xml': PARENT(1), ...files });

it('takes dependencies, management and repositories from a POM and its parent on disk', async () => {
  const project = job({ marker: '' });
  await project.run(lockProject);
  expect(project.locked()).toEqual(['g:a:1 compile', 'g:b:2 compile', 'g:c:1 test']);
  expect(await project.run(packageProject, { JOBPACK_CACHE: temporaryFolder(), CI: 'true' })).toMatch(/^job\/dist/);
});

it("is stale when a parent's property changes, and not for a comment", async () => {
  const project = job();
  await project.run(lockProject);
  project.write({ 'pom.xml': `${CHILD}<!-- note -->` });
  expect(await project.run(packageProject, { CI: 'true' })).not.toContain('error');
  project.write({ '../pom.xml': PARENT(2) });
  expect(await project.run(packageProject, { CI: 'true' })).toMatch(/lock-stale[^]*\+ pom \.\.\/pom.xml/);
});

it("lets the manifest's own keys win", async () => {
  const project = job({ 'jobpack.yaml': 'pom: pom.xml\nversions: g:b:1' });
  await project.run(lockProject);
  expect(project.locked()).toEqual(['g:a:1 compile', 'g:b:1 compile']);
});

it.each([
  [CHILD.replace('<dependencies>', '<dependancies/><dependencies>'), '<dependancies> does not belong in <project>'],
  [CHILD.replace('</dependency>', ''), 'job/pom.xml:2'],
  [CHILD.replace('<artifactId>a<', '<artifactId>z<'), 'g:z has no version'],
  [
    CHILD.replace('<artifactId>a</artifactId>', '<artifactId>a</artifactId><version>9</version>'),
    'job/pom.xml:2  g:a:9',
  ],
])('explains a mistake in the POM', async (pom, expected) => {
  expect(await job({ 'pom.xml': pom }).run(lockProject)).toContain(expected);
});
