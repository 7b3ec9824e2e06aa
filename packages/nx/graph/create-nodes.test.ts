import fc from 'fast-check';
import { temporaryFolder } from '../../../testing/folders';
import { createNodes } from '..';
import { assignNames } from './project-names';

function projectsOf(files, options = {}) {
  const manifests = Object.keys(files).filter((file) => file.endsWith('jobpack.yaml'));
  const results = createNodes[1](manifests, options, {
    workspaceRoot: temporaryFolder(files),
    nxJsonConfiguration: {},
  });
  return Object.assign({}, ...results.map(([, { projects }]) => projects));
}

it('names a project by its manifest, its neighbours, or its folder', () => {
  const projects = projectsOf({
    'a/jobpack.yaml': 'name: chosen',
    'b/jobpack.yaml': '',
    'b/project.json': '{ /* comment */ "name": "from-nx" }',
    'c/jobpack.yaml': '',
    'c/package.json': '{"name": "@acme/c"}',
    'jobs/d/jobpack.yaml': '',
    'libs/d/jobpack.yaml': '',
    'x/jobpack.yaml': 'name: chosen',
    'y/jobpack.yaml': 'name: kept\n\tbroken: [',
  });
  expect(Object.values(projects).map(({ name }) => name)).toEqual([
    'chosen',
    'from-nx',
    '@acme/c',
    'jobs-d',
    'libs-d',
    'x',
    'kept',
  ]);
});

it('never gives two projects one name', () => {
  const claim = fc.record({
    root: fc.stringMatching(/^[ab](\/[ab]|-[ab]){0,2}$/),
    chosen: fc.constantFrom(undefined, 'a', 'a-b'),
  });
  fc.assert(
    fc.property(
      fc.uniqueArray(claim, { selector: ({ root }) => root }),
      (claims) => new Set(assignNames(claims, 'a')).size === claims.length,
    ),
  );
});

it("takes target names from its options, and leaves the user's own targets alone", () => {
  const projects = projectsOf(
    {
      'a/jobpack.yaml': '',
      'a/project.json': '{"targets": {"jar": {"dependsOn": ["codegen"]}, "lock": {"command": "true"}}}',
      'b/jobpack.yaml': '',
      'b/package.json': '{"scripts": {"jar": "make"}}',
    },
    { packageTargetName: 'jar' },
  );
  expect(Object.keys(projects.a.targets)).toEqual(['jar', 'run', 'deps']);
  expect(projects.a.targets.run.dependsOn).toEqual(['jar']);
  expect(Object.keys(projects.b.targets)).toEqual(['run', 'lock', 'deps']);
  expect(projects.b.targets.run.dependsOn).toEqual([]);
});
