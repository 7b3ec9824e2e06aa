import { createSession, type PythonSession } from '../python';
import type { Context } from './context';
import type { Project } from './project';
import type { PythonProject } from './python-project';

export function pythonSession(
  project: Project,
  { target, requirements }: PythonProject,
  context: Context,
): PythonSession {
  return createSession({ ...context, projectFolder: project.folder, target, requirements });
}
