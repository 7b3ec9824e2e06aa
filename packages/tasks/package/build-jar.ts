import * as fs from 'node:fs';
import * as path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { allOrFail, collectFaults, reportFindings, withProgress } from '../../diagnostics';
import type { LockedGraph } from '../../engines';
import { formatCoordinate, type Lock } from '../../manifest';
import { folderInput, jarInput, shade, type Shaded, type ShadeInput } from '../../shade';
import { decodeText } from '../../system';
import { fetchClasspath, fetchTools, type ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import type { Project } from '../project';
import { compileRunner } from '../runners';
import { checkBytecode, type BundledJar } from './check-bytecode';
import { checkMain } from './check-main';
import { chooseJars, type LeftOut } from './choose-jars';
import { compileProject, listJavaSources } from './compile';

export interface JobJar {
  shaded: Shaded;
  ownFiles: number;
  bundled: BundledJar[];
  leftOut: LeftOut[];
}

/** Any Java that Flink runs on loads the SQL runner. */
const SQL_RUNNER_RELEASE = 8;

/** Compiles, and plans the jar. Nothing for a Python job that has no JVM code or dependency to ship. */
export async function buildJar(
  project: Project,
  context: Context,
  lock: Lock,
  graph: LockedGraph,
  scratch: string,
): Promise<JobJar | undefined> {
  const { main, manifest, engine } = project;
  const compiles = listJavaSources(project).length > 0;
  const classpath = await fetchClasspath(
    project,
    context,
    lock,
    compiles ? ['compile', 'provided', 'runtime'] : ['compile', 'runtime'],
  );
  const tools = await fetchTools(project, context, lock);
  const compilePath = classpath.filter(({ artifact }) => artifact.scope !== 'runtime');
  const { wanted, leftOut } = chooseJars(project, context, [...classpath, ...tools]);
  const open = (): BundledJar[] =>
    collectFaults(
      wanted.map((entry) => () => ({
        ...entry,
        input: jarInput(entry.path, formatCoordinate(entry.artifact.id), entry.sha256),
      })),
    );
  const [own, bundled] = await alongside(compileProject(project, context, compilePath, scratch), open);
  if (main?.kind === 'module' && own.files.size + bundled.length === 0) return undefined;

  const runner = await sqlRunnerInput(project, context);
  const shaded = await withProgress(
    context.reporter,
    () => 'Shading',
    () =>
      shade({
        inputs: [own, ...(runner ? [runner] : []), ...bundled.map(({ input }) => input)],
        settings: manifest.shade,
        mainClass: main?.kind === 'class' ? main.name : runner && engine.sql?.runner.mainClass,
        store: context.store,
        isProvided: providedClasses(classpath),
      }),
  );
  if (main?.kind === 'class') checkMain(project, shaded.plan, shaded.mainClass ?? main.name, compiles);
  const findings = [...shaded.findings, ...(await checkBytecode(project, context, graph, shaded.plan, bundled))];
  reportFindings(findings, manifest.checks, context.reporter);
  return { shaded, ownFiles: own.files.size + (runner ? 1 : 0), bundled, leftOut };
}

function providedClasses(classpath: ClasspathEntry[]): (name: string) => boolean {
  let jars: ShadeInput[] | undefined;
  const open = (): ShadeInput[] =>
    classpath.filter(({ artifact }) => artifact.scope === 'provided').map((entry) => jarInput(entry.path, entry.path));
  return (name) => (jars ??= open()).some(({ files }) => files.has(name));
}

/** Does work of our own while a child process runs. Neither outlives a failure of the other. */
async function alongside<A, B>(running: Promise<A>, work: () => B): Promise<[A, B]> {
  return (await allOrFail<A | B>([running, setImmediate().then(work)])) as [A, B];
}

async function sqlRunnerInput(project: Project, context: Context): Promise<ShadeInput | undefined> {
  const { main, engine } = project;
  if (main?.kind !== 'sql' || !engine.sql) return undefined;
  const script = decodeText(fs.readFileSync(main.file));
  const resources = engine.sql.resources(script, { name: path.basename(main.file), shown: project.display(main.file) });
  const input = folderInput(
    [await compileRunner(engine.sql.runner, SQL_RUNNER_RELEASE, [], context)],
    'the SQL runner',
  );
  for (const [name, text] of Object.entries(resources))
    input.files.set(name, { kind: 'bytes', bytes: Buffer.from(text) });
  return input;
}
