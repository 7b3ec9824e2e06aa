import * as fs from 'node:fs';
import * as path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { writeZip } from '../../archive';
import { allOrFail, formatBytes, formatCount, reportFindings } from '../../diagnostics';
import { checkScalaVersions, lockedGraph } from '../../engines';
import { formatCoordinate } from '../../manifest';
import { checkMainClass, jarInput, planJar, type JarPlan } from '../../shade';
import { withScratchFolder } from '../../system';
import { fetchClasspath, type ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import { currentLock } from '../lock/lock-project';
import { jarNameOf, type Project } from '../project';
import { checkBytecode, type BundledJar } from './check-bytecode';
import { compileProject } from './compile';
import { LAUNCH_FILE, refuseForeignOutput, replaceOutput } from './output-folder';

/** The first Java whose launcher starts a `main` that is not static. */
const INSTANCE_MAIN_RELEASE = 25;

/** The `package` target. */
export async function packageProject(project: Project, context: Context): Promise<void> {
  const { manifest, engine } = project;
  refuseForeignOutput(project);
  const lock = await currentLock(project, context);
  const graph = lockedGraph(lock.maven, manifest.dependencies);
  reportFindings([...checkScalaVersions(graph), ...engine.check(graph)], manifest.checks, context.reporter);
  const classpath = await fetchClasspath(project, context, lock, ['compile', 'provided', 'runtime']);

  await withScratchFolder(context.store.scratch, async (scratch) => {
    const compilePath = classpath.filter(({ artifact }) => artifact.scope !== 'runtime');
    const [own, bundled] = await alongside(compileProject(project, context, compilePath, scratch), () =>
      openBundledJars(project, classpath),
    );
    const plan = planJar([own, ...bundled.map(({ input }) => input)], { mainClass: manifest.main });
    checkMain(project, plan);
    reportFindings(await checkBytecode(project, context, graph, plan, bundled), manifest.checks, context.reporter);
    const size = await replaceOutput(project, (folder) => writeOutput(project, plan, folder));
    const holds = `${formatCount(own.files.size, 'file')} of its own and ${formatCount(bundled.length, 'dependency', 'dependencies')}`;
    context.reporter.info(
      `${project.display(path.join(project.outputFolder, jarNameOf(project)))}  ${formatBytes(size)}, ${holds}`,
    );
  });
}

/** Does work of our own while a child process runs. Neither outlives a failure of the other. */
async function alongside<A, B>(running: Promise<A>, work: () => B): Promise<[A, B]> {
  return (await allOrFail<A | B>([running, setImmediate().then(work)])) as [A, B];
}

/** A library's jar holds its own classes alone. */
function openBundledJars({ manifest, engine }: Project, classpath: ClasspathEntry[]): BundledJar[] {
  return classpath
    .filter(
      ({ artifact }) => manifest.main !== undefined && artifact.scope !== 'provided' && !engine.leavesOut(artifact.id),
    )
    .map((entry) => ({ ...entry, input: jarInput(entry.path, formatCoordinate(entry.artifact.id)) }));
}

function checkMain({ manifest, engine, java }: Project, plan: JarPlan): void {
  if (manifest.main === undefined) return;
  const mustBePublic = engine.mainMustBePublic;
  const rules = { mustBePublic, instanceMain: !mustBePublic && java >= INSTANCE_MAIN_RELEASE };
  checkMainClass(plan, manifest.main, rules, manifest.locate('main'));
}

function writeOutput(project: Project, plan: JarPlan, folder: string): number {
  const { manifest, engine } = project;
  const jarName = jarNameOf(project);
  const size = writeZip(path.join(folder, jarName), plan.files.values());
  if (manifest.main !== undefined) {
    const launch = { command: engine.launchCommand(jarName), files: [jarName] };
    fs.writeFileSync(path.join(folder, LAUNCH_FILE), `${JSON.stringify(launch, undefined, 2)}\n`);
  }
  return size;
}
