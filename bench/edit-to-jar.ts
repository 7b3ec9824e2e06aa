import * as path from 'node:path';
import { run } from '../testing/commands';
import { temporaryFolder, writeFiles } from '../testing/folders';
import { MAVEN_FLAGS } from '../testing/maven';
import { maven } from '../testing/tools';
import type { Workspace } from '../testing/workspace';
import { compare, type Command, type Comparison } from './measure';
import { jobSources, manifestOf, nxCommand, shadingPom, stepSource, type WorkloadName } from './workload';

/** From saving one of 30 classes to having the jar, with everything downloaded. */
export async function editToJar(workspace: Workspace, name: WorkloadName): Promise<Comparison> {
  const manifest = manifestOf(name);
  writeFiles(workspace.path(name), { ...jobSources(), 'jobpack.yaml': manifest, '.gitignore': '/dist/\n/build/\n' });
  await workspace.nx('run', `${name}:lock`);
  const [mvn, module] = [await maven(), temporaryFolder({ ...jobSources(), 'pom.xml': shadingPom(manifest) })];
  run(mvn, [...MAVEN_FLAGS, 'package'], { cwd: module });

  const nx = nxCommand(workspace, 'run', `${name}:package`);
  const peer = { file: mvn, args: [...MAVEN_FLAGS, '--offline', '--quiet', 'package'], cwd: module, env: process.env };
  return compare(
    `\`${name}\`, one of 30 classes edited`,
    'Maven + Shade',
    { ...nx, ...editing(workspace.path(name), `dist/${name}.jar`) },
    { ...peer, ...editing(module, 'target/job-1.jar') },
  );
}

/** Makes a new edit before each run, and checks afterwards that it is in the jar. */
function editing(folder: string, jar: string): Pick<Command, 'before' | 'after'> {
  let revision = Date.now();
  return {
    before: () => writeFiles(folder, stepSource(7, ++revision)),
    after() {
      const compiled = run('unzip', ['-p', path.join(folder, jar), 'bench/Step7.class']);
      if (!compiled.includes(`revision ${revision}`)) throw new Error(`${jar} lacks the edit`);
    },
  };
}
