import * as fs from 'node:fs';
import * as path from 'node:path';
import { writeZip } from '../../archive';
import { fail, formatBytes, formatCount, reportFindings } from '../../diagnostics';
import { checkScalaVersions, lockedGraph, type Launch } from '../../engines';
import { listFiles, withScratchFolder } from '../../system';
import type { Context } from '../context';
import { currentLock } from '../lock/lock-project';
import { jarNameOf, type Project } from '../project';
import { buildJar, type JobJar } from './build-jar';
import { LAUNCH_FILE, refuseForeignOutput, replaceOutput, type WrittenFile } from './output-folder';
import { writePythonBundle } from './python-bundle';
import { buildReport, describeLargest, REPORT_FILE, type Report } from './report';

/** The `package` target. */
export async function packageProject(project: Project, context: Context): Promise<void> {
  const { manifest, engine, python, main } = project;
  refuseForeignOutput(project);
  if (python && !main) failWithoutMain(project);
  const lock = await currentLock(project, context);
  const graph = lockedGraph(lock.maven, manifest.dependencies);
  reportFindings([...checkScalaVersions(graph), ...engine.check(graph)], manifest.checks, context.reporter);

  const { written, report } = await withScratchFolder(context.store.scratch, async (scratch) => {
    const jar = await buildJar(project, context, lock, graph, scratch);
    return replaceOutput(project, async (folder) => {
      const bundle = python && (await writePythonBundle(project, python, context, lock, folder));
      const files = [...(jar ? [writeJar(project, jar, folder)] : []), ...(bundle?.written ?? [])];
      const launch = {
        archives: [],
        ...bundle?.launch,
        jar: jar && jarNameOf(project),
        module: main?.kind === 'module' ? main.name : undefined,
      };
      const account = buildReport(lock, jar);
      if (main) writeDescriptions(project, launch, files, account, folder);
      return { written: files, report: account };
    });
  });
  const lines = written.flatMap((file) => [
    file.holds && describe(project, file),
    file.name === jarNameOf(project) && describeLargest(report),
  ]);
  for (const line of lines) if (line) context.reporter.info(line);
}

function writeJar(project: Project, { shaded, ownFiles, bundled }: JobJar, folder: string): WrittenFile {
  const name = jarNameOf(project);
  writeZip(path.join(folder, name), shaded.plan.files.values());
  return {
    name,
    holds: `${formatCount(ownFiles, 'file')} of its own and ${formatCount(bundled.length, 'dependency', 'dependencies')}`,
  };
}

function writeDescriptions(
  { engine }: Project,
  launch: Launch,
  written: WrittenFile[],
  report: Report,
  folder: string,
): void {
  const files = [...new Set(written.map(({ name }) => name.replace(/\/.*/, '')))];
  const write = (name: string, value: object): void =>
    fs.writeFileSync(path.join(folder, name), `${JSON.stringify(value, undefined, 2)}\n`);
  write(LAUNCH_FILE, { command: engine.launchCommand(launch), files });
  write(REPORT_FILE, report);
}

function describe(project: Project, { name, holds }: WrittenFile): string {
  const file = path.join(project.outputFolder, name);
  const parts = fs.statSync(file).isDirectory() ? listFiles(file).map((part) => path.join(file, part)) : [file];
  return `${project.display(file)}  ${formatBytes(parts.reduce((total, part) => total + fs.statSync(part).size, 0))}, ${holds}`;
}

function failWithoutMain({ manifest, name }: Project): never {
  return fail({
    code: 'main-missing',
    message: `${name} has Python, which is packaged only for a job, and no \`main\``,
    details: [{ location: manifest.locate(), text: '' }],
    hint: 'add a `main`: a module, a class or a .sql file',
  });
}
