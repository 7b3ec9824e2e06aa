import * as fs from 'node:fs';
import * as path from 'node:path';
import { openStore } from '../packages/store';
import { run } from '../testing/commands';
import { temporaryFolder, writeFiles } from '../testing/folders';
import { MAVEN_FLAGS } from '../testing/maven';
import { maven } from '../testing/tools';
import type { Workspace } from '../testing/workspace';
import { compare, type Command, type Comparison } from './measure';
import { jobSources, manifestOf, nxCommand, shadingPom, stepSource, type WorkloadName } from './workload';

const MOVED = ['com.google.common', 'com.google.protobuf'];

/** From saving one of 30 classes to having the jar, with everything downloaded. A `first` relocation has none stored. */
export async function editToJar(
  workspace: Workspace,
  name: WorkloadName,
  relocation?: 'first' | 'next',
): Promise<Comparison> {
  const moved = relocation ? MOVED : [];
  const manifest = `${manifestOf(name)}shade: ${JSON.stringify({ relocate: moved.map((from) => ({ from, to: `shaded.${from}` })) })}`;
  const rules = moved.map(
    (from) => `<relocation><pattern>${from}</pattern><shadedPattern>shaded.${from}</shadedPattern></relocation>`,
  );
  writeFiles(workspace.path(name), { ...jobSources(), 'jobpack.yaml': manifest, '.gitignore': '/dist/\n/build/\n' });
  await workspace.nx('run', `${name}:lock`);
  const pom = shadingPom(manifest, `<relocations>${rules.join('')}</relocations>`);
  const [mvn, module] = [await maven(), temporaryFolder({ ...jobSources(), 'pom.xml': pom })];
  run(mvn, [...MAVEN_FLAGS, 'package'], { cwd: module });

  const ours = {
    ...nxCommand(workspace, 'run', `${name}:package`),
    ...editing(workspace.path(name), `dist/${name}.jar`),
  };
  const before = async (): Promise<void> => {
    if (relocation === 'first')
      fs.rmSync(path.join(openStore(workspace.env).root, 'relocated'), { recursive: true, force: true });
    await ours.before?.();
  };
  const peer = { file: mvn, args: [...MAVEN_FLAGS, '--offline', '--quiet', 'package'], cwd: module, env: process.env };
  const variant = { first: ' relocated for the first time', next: ' relocated', none: '' }[relocation ?? 'none'];
  return compare(
    `\`${name}\`${variant}, one of 30 classes edited`,
    'Maven + Shade',
    { ...ours, before },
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
