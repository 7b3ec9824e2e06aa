import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../../diagnostics';
import type { EmbeddedEngine } from '../../engines';
import { compileJava, findJdk, runJava, type Jdk } from '../../jvm';
import { memoFolder } from '../../store';
import { withScratchFolder } from '../../system';
import { fetchClasspath } from '../classpath';
import type { Context } from '../context';
import { currentLock } from '../lock/lock-project';
import { packageProject } from '../package/package-project';
import { jarNameOf, type Project } from '../project';
import { embeddedClasspath } from './embedded-classpath';

export interface RunOptions {
  /** Follow the manifest's `args`. */
  args: string[];
  /** Whether the `package` target has just run. */
  packaged: boolean;
}

/** The oldest Java that has all that our runners use. */
const RUNNER_RELEASE = 11;

/** The `run` target. */
export async function runJob(project: Project, context: Context, options: RunOptions): Promise<void> {
  const mainClass = project.manifest.main ?? failLibrary(project);
  const jar = path.join(project.outputFolder, jarNameOf(project));
  if (!options.packaged || !fs.existsSync(jar)) await packageProject(project, context);
  const jdk = await findJdk(context.env, project.java);
  const lock = await currentLock(project, context);
  const provided = await fetchClasspath(project, context, lock, ['provided']);
  const embedded = project.engine.embedded?.(lock.maven);
  const args = [...project.manifest.args, ...options.args];

  const failure = await withScratchFolder(context.store.scratch, async (scratch) => {
    const place = { cwd: project.folder, env: context.env, scratch };
    if (!embedded)
      return runJava(
        jdk,
        { flags: [], classpath: [jar, ...provided.map((entry) => entry.path)], mainClass, args },
        place,
      );
    const libraries = await embeddedClasspath(project, context, embedded, provided);
    const command = {
      flags: embedded.jvmFlags,
      classpath: [await compileRunner(embedded, jdk, libraries, context), ...libraries],
      mainClass: embedded.runnerClass,
      args: embedded.runnerArguments({ jar, args, scratch }),
    };
    return runJava(jdk, command, place);
  });
  if (failure) fail({ code: 'job-failed', message: `${project.name} failed: ${failure}` });
}

function compileRunner(
  { runnerSource, parts }: EmbeddedEngine,
  jdk: Jdk,
  classpath: string[],
  { store, env }: Context,
): Promise<string> {
  const key = JSON.stringify([fs.readFileSync(runnerSource, 'utf8'), parts]);
  return memoFolder(store, 'runners', key, (classesFolder) => {
    const compilation = {
      sources: [runnerSource],
      classpath,
      release: RUNNER_RELEASE,
      workingFolder: classesFolder,
      classesFolder,
    };
    return compileJava(jdk, compilation, { store, env });
  });
}

function failLibrary({ name, manifest }: Project): never {
  return fail({
    code: 'main-missing',
    message: `${name} has no \`main\`, so it is a library and cannot be run`,
    details: [{ location: manifest.locate(), text: '' }],
    hint: 'add `main: <class>` to make it a job',
  });
}
