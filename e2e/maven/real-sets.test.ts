import { stringify } from 'yaml';
import { lockProject } from '../../packages/tasks';
import { realRepositories, testProject } from '../../testing/projects';
import sets from './real-sets.json';

// Each list is what Maven 3.9.16 prints for `dependency:list` on the same declarations.
it.each(Object.entries(sets))("locks %s to Maven's list, order and scopes included", async (_, { manifest, maven }) => {
  const project = testProject({ 'jobpack.yaml': stringify(manifest) }, realRepositories());
  expect(await project.run(lockProject)).toBe(`Locked ${maven.length} artifacts in job/jobpack.lock`);
  expect(project.locked()).toEqual(maven);
});
