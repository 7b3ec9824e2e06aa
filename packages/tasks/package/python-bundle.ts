import * as fs from 'node:fs';
import * as path from 'node:path';
import { writeZip } from '../../archive';
import { collectFaults, formatCount, reportFindings } from '../../diagnostics';
import type { Launch } from '../../engines';
import type { Lock } from '../../manifest';
import { fetchWheels, planPythonPath, writeArchive, writeWheelhouse, type PathSource } from '../../python';
import { listFiles } from '../../system';
import type { Context } from '../context';
import type { Project } from '../project';
import { isPythonSource, listPythonSources, requireFile, type PythonProject } from '../python-project';
import { pythonSession } from '../python-session';
import type { WrittenFile } from './output-folder';

export const PYTHON_ZIP = 'python.zip';
const [REQUIREMENTS_FILE, WHEELS_FOLDER] = ['requirements.txt', 'wheels'];

export interface PythonBundle {
  launch: Launch;
  written: WrittenFile[];
}

/** Writes the job's Python code, its packages and its archives into `folder`. */
export async function writePythonBundle(
  project: Project,
  python: PythonProject,
  context: Context,
  lock: Lock,
  folder: string,
): Promise<PythonBundle> {
  collectFaults(
    python.archives.map(
      ({ source, location }) =>
        () =>
          requireFile(source, project.display(source), location),
    ),
  );
  const shipped = lock.python.filter(({ scope }) => scope === 'compile');
  const wheels = await fetchWheels(pythonSession(project, python, context), shipped, { toShip: true });
  const installed = python.ship === 'installed' ? wheels : [];
  const own = ownPathSources(project, python);
  const { entries, findings } = planPythonPath([
    ...own,
    ...installed.map(({ locked, path: file }): PathSource => ({
      kind: 'zip',
      label: `${locked.name} ${locked.version}`,
      path: file,
    })),
  ]);
  reportFindings(findings, project.manifest.checks, context.reporter);

  const { executable, clientExecutable, archives } = python;
  const bundle: PythonBundle = { launch: { executable, clientExecutable, archives }, written: [] };
  if (entries.length > 0) {
    writeZip(path.join(folder, PYTHON_ZIP), entries);
    const ownFiles = entries.filter(({ content }) => content.kind === 'file').length;
    bundle.launch.pythonPath = PYTHON_ZIP;
    bundle.written.push({
      name: PYTHON_ZIP,
      holds: `${formatCount(ownFiles, 'file')} of its own and ${formatCount(installed.length, 'package')}`,
    });
  }
  if (installed.length < wheels.length) {
    const provided = new Set(lock.python.filter(({ scope }) => scope === 'provided').map(({ name }) => name));
    fs.writeFileSync(
      path.join(folder, REQUIREMENTS_FILE),
      writeWheelhouse(wheels, path.join(folder, WHEELS_FOLDER), provided),
    );
    bundle.launch.requirements = { file: REQUIREMENTS_FILE, wheels: WHEELS_FOLDER };
    bundle.written.push(
      { name: REQUIREMENTS_FILE },
      { name: WHEELS_FOLDER, holds: formatCount(wheels.length, 'package') },
    );
  }
  for (const archive of archives) {
    await writeArchive(archive, path.join(folder, archive.file), context.store);
    bundle.written.push({ name: archive.file, holds: `unpacked as ${archive.as}` });
  }
  return bundle;
}

/** The sources, then `files`: a folder's content or a zip's joins the path, and any other file is put on it. */
export function ownPathSources(project: Project, python: PythonProject): PathSource[] {
  const sources: PathSource = {
    kind: 'files',
    label: project.display(python.sourceFolder),
    folder: python.sourceFolder,
    names: listPythonSources(python),
  };
  const files = python.files.map((file): PathSource => {
    const label = project.display(file);
    if (fs.statSync(file).isDirectory())
      return { kind: 'files', label, folder: file, names: listFiles(file, isPythonSource) };
    if (/\.(zip|whl|egg)$/i.test(file)) return { kind: 'zip', label, path: file };
    return { kind: 'files', label, folder: path.dirname(file), names: [path.basename(file)] };
  });
  return [sources, ...files];
}
