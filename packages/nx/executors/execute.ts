import type { ExecutorContext } from '@nx/devkit';
import { fail } from '../../diagnostics';
import { createContext, loadProject, type Context, type Project } from '../../tasks';
import { diagnosticsOf } from '../faults';
import { executorOf, type TargetKind } from '../graph/plugin-options';

export interface ExecutorResult {
  success: boolean;
}

/** Gives a task its project, and turns the faults that it throws into printed diagnostics. */
export async function execute(
  nx: ExecutorContext,
  task: (project: Project, context: Context) => Promise<void>,
): Promise<ExecutorResult> {
  const context = createContext(process.env, process.stderr);
  try {
    await task(projectOf(nx), context);
    return { success: true };
  } catch (error) {
    for (const diagnostic of diagnosticsOf(error)) context.reporter.error(diagnostic);
    return { success: false };
  }
}

/** The name that one of our targets has in this project, if the user has not replaced it. */
export function findTarget(nx: ExecutorContext, kind: TargetKind): string | undefined {
  const targets = nx.projectsConfigurations.projects[nx.projectName ?? '']?.targets ?? {};
  return Object.keys(targets).find((name) => targets[name]?.executor === executorOf(kind));
}

function projectOf(nx: ExecutorContext): Project {
  const { projects } = nx.projectsConfigurations;
  const name = nx.projectName ?? '';
  const root = projects[name]?.root ?? '.';
  const commandFor = (kind: TargetKind): string => `nx run ${name}:${findTarget(nx, kind) ?? kind}`;
  const project = loadProject({ workspaceRoot: nx.root, root, name, commandFor });

  const wanted = project.manifest.name ?? name;
  const holder = Object.hasOwn(projects, wanted) ? projects[wanted]?.root : undefined;
  if (holder !== undefined && holder !== root) {
    fail({
      code: 'name-conflict',
      message: `The project in ${holder} is already called ${wanted}`,
      details: [{ location: project.manifest.locate('name'), text: wanted }],
      hint: 'give one of them another `name`',
    });
  }
  return project;
}
