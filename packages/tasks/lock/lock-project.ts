import { fail, formatCount, JobpackError, nearest, withContext } from '../../diagnostics';
import { formatLock, lockMatches, moduleKey, parseLock, type Lock, type LockedArtifact } from '../../manifest';
import { isEnabled, writeFileAtomically } from '../../system';
import type { Context } from '../context';
import type { Project } from '../project';
import { artifactChanges, declarationChanges } from './changes';
import { declaredLines, lockPath, readLockText } from './declarations';
import { resolveLock } from './resolve-lock';

export interface LockOptions {
  /** Lets pins move: all of them, or those of the named artifacts. */
  update?: true | string[];
  check?: boolean;
}

const MAX_CHANGES_SHOWN = 20;

/** The lock that a build reads. A stale or missing one is rewritten first, except in CI. */
export async function currentLock(project: Project, context: Context): Promise<Lock> {
  const text = readLockText(project);
  const previous = text === undefined ? undefined : parse(project, text);
  if (previous && lockMatches(text ?? '', declaredLines(project))) return previous;
  if (isEnabled(context.env.CI)) failStale(project, previous);
  const lock = await resolveLock(project, context, previous?.maven ?? []);
  save(project, context, lock, previous);
  return lock;
}

/** The `lock` target. */
export async function lockProject(
  project: Project,
  context: Context,
  { update, check }: LockOptions = {},
): Promise<void> {
  const text = readLockText(project);
  const previous = text === undefined ? undefined : check ? parse(project, text) : salvage(project, context, text);
  if (check && !lockMatches(text ?? '', declaredLines(project))) failStale(project, previous);

  const lock = await resolveLock(project, context, withoutUpdated(previous?.maven ?? [], update));
  if (previous && formatLock(lock) === formatLock(previous)) {
    return context.reporter.info(`${project.display(lockPath(project))} is up to date`);
  }
  if (check) failStale(project, previous, artifactChanges(previous?.maven ?? [], lock.maven));
  save(project, context, lock, previous);
}

function parse(project: Project, text: string): Lock {
  try {
    return parseLock(text, project.display(lockPath(project)));
  } catch (error) {
    const hint = `restore it from version control, or run \`${project.commandFor('lock')}\` to write it afresh`;
    throw withContext(error, (diagnostic) =>
      diagnostic.code === 'lock-invalid' ? { ...diagnostic, hint } : diagnostic,
    );
  }
}

function salvage(project: Project, { reporter }: Context, text: string): Lock | undefined {
  try {
    return parse(project, text);
  } catch (error) {
    if (!(error instanceof JobpackError) || error.diagnostics[0]?.code !== 'lock-invalid') throw error;
    reporter.info(`${project.display(lockPath(project))} cannot be read, so it is written afresh`);
    return undefined;
  }
}

function withoutUpdated(artifacts: LockedArtifact[], update: LockOptions['update']): LockedArtifact[] {
  if (update === undefined || update === true) return update ? [] : artifacts;
  const namesOf = ({ id }: LockedArtifact): string[] => [id.artifact, moduleKey(id)];
  const unknown = update.find((name) => !artifacts.some((artifact) => namesOf(artifact).includes(name)));
  if (unknown !== undefined && artifacts.length > 0) {
    const suggestion = nearest(unknown, artifacts.flatMap(namesOf));
    const hint = suggestion ? `did you mean ${suggestion}?` : 'name an artifact, or group:artifact';
    fail({ code: 'option-invalid', message: `The lock has no ${unknown} to update`, hint });
  }
  return artifacts.filter((artifact) => !namesOf(artifact).some((name) => update.includes(name)));
}

function save(project: Project, { reporter }: Context, lock: Lock, previous: Lock | undefined): void {
  writeFileAtomically(lockPath(project), formatLock(lock));
  reporter.info(`Locked ${formatCount(lock.maven.length, 'artifact')} in ${project.display(lockPath(project))}`);
  const changes = previous ? artifactChanges(previous.maven, lock.maven) : [];
  for (const change of changes.slice(0, MAX_CHANGES_SHOWN)) reporter.info(`  ${change}`);
  if (changes.length > MAX_CHANGES_SHOWN) reporter.info(`  and ${changes.length - MAX_CHANGES_SHOWN} more`);
}

function failStale(project: Project, previous: Lock | undefined, moved: string[] = []): never {
  const file = project.display(lockPath(project));
  const changes = moved.length > 0 || !previous ? moved : declarationChanges(previous.declared, declaredLines(project));
  return fail({
    code: 'lock-stale',
    message: previous ? `${file} does not match the manifest` : `${file} is missing`,
    details: changes.map((text) => ({ text })),
    hint: `run \`${project.commandFor('lock')}\`, and commit the lock`,
  });
}
