import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../../diagnostics';
import { findJdk, runJava } from '../../jvm';
import { mainClassOf } from '../../shade';
import { withScratchFolder } from '../../system';
import { fetchClasspath } from '../classpath';
import type { Context } from '../context';
import { currentLock } from '../lock/lock-project';
import { LAUNCH_FILE } from '../package/output-folder';
import { packageProject } from '../package/package-project';
import { jarNameOf, type Project } from '../project';
import { compileRunner } from '../runners';
import { embeddedClasspath } from './embedded-classpath';
import { prepareLocalPython } from './local-python';

export interface RunOptions {
  /** Follow the manifest's `args`. */
  args: string[];
  /** Whether the `package` target has just run. */
  packaged: boolean;
}

/** The oldest Java that has all that the local runner uses. */
const RUNNER_RELEASE = 11;

/** The `run` target. */
export async function runJob(project: Project, context: Context, options: RunOptions): Promise<void> {
  const main = project.main ?? failLibrary(project);
  if (!options.packaged || !fs.existsSync(path.join(project.outputFolder, LAUNCH_FILE)))
    await packageProject(project, context);
  const jdk = await findJdk(context.env, main.kind === 'class' ? project.java : RUNNER_RELEASE);
  const lock = await currentLock(project, context);
  const provided = await fetchClasspath(project, context, lock, ['provided']);
  const jar = path.join(project.outputFolder, jarNameOf(project));
  const args = [...project.manifest.args, ...options.args];

  const failure = await withScratchFolder(context.store.scratch, async (scratch) => {
    const python = project.python && (await prepareLocalPython(project, project.python, context, lock, scratch));
    const embedded = project.engine.embedded?.({
      artifacts: lock.maven,
      runsSql: main.kind === 'sql',
      sitePackages: python?.sitePackages,
    });
    const place = { cwd: project.folder, env: { ...context.env, ...python?.env, ...embedded?.env }, scratch };
    if (!embedded) {
      const classpath = [jar, ...provided.map((entry) => entry.path)];
      return runJava(jdk, { flags: [], classpath, mainClass: mainClassOf(jar), args }, place);
    }
    const libraries = await embeddedClasspath(project, context, embedded, provided);
    const launch = {
      archives: [],
      ...python?.launch,
      jar: fs.existsSync(jar) ? jar : undefined,
      module: main.kind === 'module' ? main.name : undefined,
    };
    const command = {
      flags: embedded.jvmFlags,
      classpath: [await compileRunner(embedded.runner, RUNNER_RELEASE, libraries, context), ...libraries],
      mainClass: embedded.runner.mainClass,
      args: embedded.runnerArguments(launch, args, scratch),
    };
    return runJava(jdk, command, place);
  });
  if (failure) fail({ code: 'job-failed', message: `${project.name} failed: ${failure}` });
}

function failLibrary({ name, manifest }: Project): never {
  return fail({
    code: 'main-missing',
    message: `${name} has no \`main\`, so it is a library and cannot be run`,
    details: [{ location: manifest.locate(), text: '' }],
    hint: 'add a `main` to make it a job',
  });
}
