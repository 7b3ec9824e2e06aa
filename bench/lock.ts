import * as fs from 'node:fs';
import * as path from 'node:path';
import { run } from '../testing/commands';
import { temporaryFolder } from '../testing/folders';
import { LIST_GOAL } from '../testing/maven-judge';
import { pomFor } from '../testing/maven';
import { pomXml } from '../testing/maven-repository';
import { maven } from '../testing/tools';
import type { Workspace } from '../testing/workspace';
import { compare, type Comparison } from './measure';
import { manifestOf, nxCommand } from './workload';

/** Locking `lake` with no lock. Both tools fetch every POM and every jar; Maven's own plugin is always there. */
export async function lockLake(workspace: Workspace, store: 'empty' | 'warm'): Promise<Comparison> {
  const manifest = manifestOf('lake');
  workspace.write({ 'lake/jobpack.yaml': manifest });
  const [mvn, scratch] = [await maven(), temporaryFolder()];
  const [ours, theirs, pluginOnly] = ['store', 'repository', 'plugin'].map((name) => path.join(scratch, name)) as [
    string,
    string,
    string,
  ];
  const flags = (repository: string): string[] => [
    '--batch-mode',
    '--no-transfer-progress',
    `-Dmaven.repo.local=${repository}`,
    LIST_GOAL,
  ];
  run(mvn, flags(pluginOnly), { cwd: temporaryFolder({ 'pom.xml': pomXml('bench:empty:1') }) });
  const mentions =
    (text: string) =>
    (output: string): void => {
      if (!output.includes(text)) throw new Error(`No "${text}" in:\n${output}`);
    };

  return compare(
    `Locking \`lake\` from ${store === 'empty' ? 'an empty' : 'a warm'} store`,
    '`dependency:list`',
    {
      ...nxCommand(workspace, 'run', 'lake:lock'),
      env: { ...workspace.env, JOBPACK_CACHE: ours },
      before() {
        fs.rmSync(workspace.path('lake/jobpack.lock'), { force: true });
        if (store === 'empty') fs.rmSync(ours, { recursive: true, force: true });
      },
      after: mentions('Locked 297 artifacts'),
    },
    {
      file: mvn,
      args: flags(theirs),
      cwd: temporaryFolder({ 'pom.xml': pomFor(manifest) }),
      env: process.env,
      before() {
        if (store === 'empty') fs.rmSync(theirs, { recursive: true, force: true });
        if (!fs.existsSync(theirs)) fs.cpSync(pluginOnly, theirs, { recursive: true });
      },
      after: mentions('hadoop-annotations'),
    },
  );
}
