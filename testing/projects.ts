import * as fs from 'node:fs';
import * as path from 'node:path';
import { createReporter, formatDiagnostic, JobpackError } from '../packages/diagnostics';
import { formatCoordinate, parseLock } from '../packages/manifest';
import { openStore } from '../packages/store';
import { loadProject, type Context, type Project } from '../packages/tasks';
import { temporaryFolder, writeFiles, type Files } from './folders';

/** A project in a workspace of its own, driven through the tasks and not through Nx. */
export interface TestProject {
  folder: string;
  env: NodeJS.ProcessEnv;
  write(files: Files): void;
  read(name: string): string;
  /** Runs a task, and returns all that it printed, faults included. */
  run(task: (project: Project, context: Context) => Promise<unknown>, env?: NodeJS.ProcessEnv): Promise<string>;
  /** The lock as lines of `id scope`. */
  locked(): string[];
}

/** It has an empty store and an empty home folder, unless `env` says otherwise. */
export function testProject(files: Files, env: NodeJS.ProcessEnv = {}): TestProject {
  const workspaceRoot = temporaryFolder();
  const folder = path.join(workspaceRoot, 'job');
  const isolated = {
    CI: '',
    JOBPACK_OFFLINE: '',
    JOBPACK_MAVEN_SETTINGS: '',
    HOME: temporaryFolder(),
    JOBPACK_CACHE: temporaryFolder(),
  };
  const project: TestProject = {
    folder,
    env: { ...process.env, ...isolated, ...env },
    write: (more) => writeFiles(folder, more),
    read: (name) => fs.readFileSync(path.join(folder, name), 'utf8'),
    locked: () =>
      parseLock(project.read('jobpack.lock'), 'lock').maven.map(({ id, scope }) => `${formatCoordinate(id)} ${scope}`),
    async run(task, changes) {
      let printed = '';
      const environment = { ...project.env, ...changes };
      const reporter = {
        ...createReporter({ write: (text) => (printed += text) }, environment),
        progress: () => () => undefined,
      };
      try {
        const loaded = loadProject({
          workspaceRoot,
          root: 'job',
          name: 'job',
          commandFor: (target) => `nx run job:${target}`,
        });
        await task(loaded, { env: environment, store: openStore(environment), reporter });
      } catch (error) {
        if (!(error instanceof JobpackError)) throw error;
        printed += describeFault(error);
      }
      return printed.trimEnd();
    },
  };
  project.write(files);
  return project;
}

/** The user's own store and mirror, for tests that need real artifacts. */
export function realRepositories(): NodeJS.ProcessEnv {
  const { HOME, JOBPACK_CACHE, JOBPACK_MAVEN_SETTINGS } = process.env;
  return { HOME, JOBPACK_CACHE, JOBPACK_MAVEN_SETTINGS };
}

export function describeFault(error: unknown): string {
  if (!(error instanceof JobpackError)) throw error;
  return error.diagnostics.map((diagnostic) => formatDiagnostic('error', diagnostic)).join('\n');
}

/** What `work` fails with, as it would be printed. */
export function faultOf(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    return describeFault(error);
  }
  throw new Error('There was no fault');
}
