import { fail, formatCount, JobpackError, nearest, withContext } from '../../diagnostics';
import {
  formatLock,
  lockMatches,
  moduleKey,
  parseLock,
  type Lock,
  type LockedArtifact,
  type LockedPackage,
} from '../../manifest';
import { normalizeName } from '../../python';
import { isEnabled, writeFileAtomically } from '../../system';
import type { Context } from '../context';
import type { Project } from '../project';
import { declarationChanges, lockChanges } from './changes';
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
  const lock = await resolveLock(project, context, previous);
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

  const lock = await resolveLock(project, context, previous && withoutUpdated(previous, update));
  if (previous && formatLock(lock) === formatLock(previous)) {
    return context.reporter.info(`${project.display(lockPath(project))} is up to date`);
  }
  if (check) failStale(project, previous, previous ? lockChanges(previous, lock) : []);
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

/** The pins that are to stay. With any taken out, its empty digest marks it as no longer whole. */
function withoutUpdated(lock: Lock, update: LockOptions['update']): Lock | undefined {
  if (update === undefined || update === true) return update ? undefined : lock;
  const namesOf = (entry: LockedArtifact | LockedPackage): string[] =>
    'id' in entry ? [entry.id.artifact, moduleKey(entry.id)] : [entry.name];
  const isCalled = (entry: LockedArtifact | LockedPackage, name: string): boolean =>
    namesOf(entry).includes('id' in entry ? name : normalizeName(name));
  const entries = [...lock.maven, ...lock.tools, ...lock.python];
  const unknown = update.find((name) => !entries.some((entry) => isCalled(entry, name)));
  if (unknown !== undefined) {
    const suggestion = nearest(unknown, entries.flatMap(namesOf));
    const hint = suggestion ? `did you mean ${suggestion}?` : 'name an artifact, a group:artifact or a Python package';
    fail({ code: 'option-invalid', message: `The lock has no ${unknown} to update`, hint });
  }
  const stays = (entry: LockedArtifact | LockedPackage): boolean => !update.some((name) => isCalled(entry, name));
  return {
    ...lock,
    digest: '',
    maven: lock.maven.filter(stays),
    tools: lock.tools.filter(stays),
    python: lock.python.filter(stays),
  };
}

function save(project: Project, { reporter }: Context, lock: Lock, previous: Lock | undefined): void {
  writeFileAtomically(lockPath(project), formatLock(lock));
  const jvm = lock.maven.length + lock.tools.length;
  const counts = [
    jvm > 0 || lock.python.length === 0 ? formatCount(jvm, 'artifact') : '',
    lock.python.length > 0 ? formatCount(lock.python.length, 'Python package') : '',
  ];
  reporter.info(`Locked ${counts.filter(Boolean).join(' and ')} in ${project.display(lockPath(project))}`);
  const changes = previous ? lockChanges(previous, lock) : [];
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
