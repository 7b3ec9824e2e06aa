import * as fs from 'node:fs';
import * as path from 'node:path';
import { artifactFileName, parseLock } from '../packages/manifest';
import { findFile, openStore } from '../packages/store';
import { REPOSITORY_ROOT, temporaryFolder, writeFiles } from '../testing/folders';
import { zipBytes } from '../testing/java';
import type { Workspace } from '../testing/workspace';
import { compare, type Command, type Comparison } from './measure';
import { jobSources, manifestOf } from './workload';

/** Reads the jars' directories, plans, and writes. It prints its own time, which leaves out the start of Node. */
const SHADE = `
const [lib, output, ...jars] = process.argv.slice(1);
const [{ writeZip }, { jarInput, shade }] = ['archive', 'shade'].map((name) => require(lib + '/' + name));
const settings = { excludeFiles: [], relocate: [], merge: [], manifest: {} };
const started = performance.now();
shade({ inputs: jars.map((jar) => jarInput(jar, jar, jar)), settings, isProvided: () => false }).then(({ plan }) => {
  writeZip(output, plan.files.values());
  console.log('seconds', (performance.now() - started) / 1000);
});`;

function shadeCommand(jars: string[]): Command {
  const cwd = temporaryFolder();
  const before = (): void => fs.rmSync(path.join(cwd, 'out.jar'), { force: true });
  return {
    file: process.execPath,
    args: ['-e', SHADE, path.join(REPOSITORY_ROOT, 'lib'), 'out.jar', ...jars],
    cwd,
    env: process.env,
    before,
    timesItself: true,
  };
}

export async function shadeStep(workspace: Workspace): Promise<Comparison> {
  writeFiles(workspace.path('lake'), { ...jobSources(), 'jobpack.yaml': manifestOf('lake') });
  await workspace.nx('run', 'lake:package');
  const report = workspace.read('lake/dist/report.json');
  const jars = parseLock(workspace.read('lake/jobpack.lock'), 'jobpack.lock').maven.flatMap(({ id, sha256 = '' }) =>
    report.includes(sha256) ? (findFile(openStore(workspace.env), artifactFileName(id), sha256)?.path ?? []) : [],
  );
  const ours = shadeCommand(jars);
  return compare('The shade step alone on `lake`', '`cat`', ours, {
    ...ours,
    file: 'sh',
    args: ['-c', 'cat "$@" > out.jar', 'cat', ...jars],
    timesItself: false,
  });
}

export function shadeGrowth(): Promise<Comparison> {
  const folder = temporaryFolder();
  const jars = Array.from({ length: 100 }, (_, jar) => {
    const files = Array.from({ length: 5000 }, (_, index): [string, string] => [
      `library${jar}/package${index % 50}/Class${index}.class`,
      'x'.repeat(40),
    ]);
    writeFiles(folder, { [`${jar}.jar`]: zipBytes(Object.fromEntries(files)) });
    return path.join(folder, `${jar}.jar`);
  });
  return compare(
    'The shade step on 50,000 entries',
    'The same on 500,000',
    shadeCommand(jars.slice(0, 10)),
    shadeCommand(jars),
  );
}
