import { fileRepository, needs } from '../../../testing/maven-repository';
import { testProject } from '../../../testing/projects';
import { lockProject, showDependencies } from '..';

const { url } = fileRepository({
  'a:1': needs('x:1', 'm:1'),
  'b:1': needs('c:1'),
  'c:1': needs('x:2'),
  'x:1': '',
  'x:2': '',
  'm:2': '',
});
const project = testProject({
  'jobpack.yaml': `main: A\nversions: g:m:2\ndependencies:\n  provided: g:a:1\n  compile: g:b:1\nrepositories: {id: central, url: '${url}'}`,
});

beforeAll(() => project.run(lockProject));

async function deps(options) {
  let text = '';
  const printed = await project.run(
    async (loaded, context) => (text = await showDependencies(loaded, context, options)),
  );
  return text + printed;
}

it('draws the tree, with what lost to what', async () => {
  expect(await deps({})).toMatchInlineSnapshot(`
   "job: 5 artifacts, 3 in the jar (339 B)
   ├─ g:a:1  provided  113 B
   │  ├─ g:x:1  compile  113 B
   │  └─ g:m:2  provided  113 B  asked for as g:m:1
   └─ g:b:1  compile  113 B
      └─ g:c:1  compile  113 B
         └─ g:x:2  lost to 1"
  `);
});

it('shows every path to an artifact, and the rules that chose', async () => {
  expect(await deps({ why: 'x' })).toMatchInlineSnapshot(`
   "g:x:1 (compile)
     version 1: the nearest request wins
     scope compile: the widest over all paths wins

     job/jobpack.yaml:4:13  g:a:1
       needs g:x:1  (provided; chosen)

     job/jobpack.yaml:5:12  g:b:1
       needs g:c:1
         needs g:x:2  (compile)"
  `);
  expect(await deps({ why: 'g:y' })).toContain('Nothing called g:y');
});

it('gives the same as JSON, printed and in a file', async () => {
  const report = JSON.parse(await deps({ json: true }));
  expect(report.maven[1]).toMatchObject({
    id: 'g:x:1',
    scope: 'compile',
    bundled: true,
    parent: 'g:a:1',
    rule: 'nearest',
    requests: [{ won: true }, { asked: 'g:x:2', path: ['g:b:1', 'g:c:1'] }],
  });
  expect(JSON.parse(project.read('build/deps/deps.json'))).toEqual(report);
});
