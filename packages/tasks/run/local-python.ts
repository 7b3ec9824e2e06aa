import * as fs from 'node:fs';
import * as path from 'node:path';
import { writeZip } from '../../archive';
import type { Launch } from '../../engines';
import type { Lock } from '../../manifest';
import { createEnvironment, hostIsTarget, planPythonPath } from '../../python';
import type { Context } from '../context';
import { ownPathSources, PYTHON_ZIP } from '../package/python-bundle';
import type { Project } from '../project';
import type { PythonProject } from '../python-project';
import { pythonSession } from '../python-session';

export interface LocalPython {
  launch: Launch;
  sitePackages: string;
  env: NodeJS.ProcessEnv;
}

/** The packaged Python, with an environment from the lock in the place of the cluster's Python. */
export async function prepareLocalPython(
  project: Project,
  python: PythonProject,
  context: Context,
  lock: Lock,
  scratch: string,
): Promise<LocalPython> {
  const usesShipped = python.ship === 'installed' && hostIsTarget(python.target);
  const packages = lock.python.filter(({ scope }) => scope === 'provided' || (scope === 'compile' && !usesShipped));
  const environment = await createEnvironment(pythonSession(project, python, context), packages);

  let pythonPath = path.join(project.outputFolder, PYTHON_ZIP);
  if (python.ship === 'installed' && !usesShipped) {
    // The shipped packages would come first on the path, and their native code is for another machine.
    pythonPath = path.join(scratch, PYTHON_ZIP);
    const { entries } = planPythonPath(ownPathSources(project, python));
    if (entries.length > 0) writeZip(pythonPath, entries);
  }
  const launch: Launch = {
    pythonPath: fs.existsSync(pythonPath) ? pythonPath : undefined,
    archives: python.archives.map(({ file, as }) => ({ file: path.join(project.outputFolder, file), as })),
    // Naming a client's interpreter also makes the engine unpack the archives for `main`.
    clientExecutable: python.clientExecutable && environment.python,
  };
  const env = {
    PATH: `${environment.scripts}${path.delimiter}${context.env.PATH ?? ''}`,
    PYTHONHOME: undefined,
    PYTHONPATH: undefined,
  };
  return { launch, sitePackages: environment.sitePackages, env };
}
