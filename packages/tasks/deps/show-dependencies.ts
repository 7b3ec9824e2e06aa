import * as path from 'node:path';
import { fail, nearest } from '../../diagnostics';
import { moduleKey, parseCoordinate, type Lock } from '../../manifest';
import { findRequirers, normalizeName } from '../../python';
import { writeFileAtomically } from '../../system';
import type { Context } from '../context';
import { currentLock } from '../lock/lock-project';
import type { Project } from '../project';
import { pythonSession } from '../python-session';
import { withRepositories } from '../repositories';
import { buildReport, type DependencyReport, type ReportedArtifact } from './dependency-report';
import { formatTree } from './format-tree';
import { formatWhy } from './format-why';

export interface DepsOptions {
  why?: string;
  json?: boolean;
}

/** The `deps` target. Returns the text for standard output. */
export async function showDependencies(
  project: Project,
  context: Context,
  { why, json }: DepsOptions,
): Promise<string> {
  const lock = await currentLock(project, context);
  // The lock holds only the winners, so the losers are found by resolving again, with its pins.
  const resolution = await withRepositories(project, context, lock.maven, (repositories) => repositories.resolve());
  const whole = buildReport(project, lock, resolution);
  const report = why === undefined ? whole : select(whole, why);
  if (json) {
    const text = JSON.stringify(report, undefined, 2);
    // Nx prints lines of its own around a task's output, so a program needs the file.
    writeFileAtomically(path.join(project.folder, 'build', 'deps', 'deps.json'), `${text}\n`);
    return text;
  }
  if (why === undefined) return formatTree(project.name, report).join('\n');
  const sections = [...report.maven.map(formatWhy), ...(await explainPython(project, context, lock, report))];
  return sections.map((lines) => lines.join('\n')).join('\n\n');
}

function select({ maven, python }: DependencyReport, name: string): DependencyReport {
  const namesOf = ({ id, requests }: ReportedArtifact): string[] =>
    [id, ...requests.map(({ asked }) => asked)].flatMap((text) => {
      const coordinate = parseCoordinate(text);
      return coordinate ? [coordinate.artifact, moduleKey(coordinate), text] : [];
    });
  const exact = {
    maven: maven.filter((artifact) => namesOf(artifact).includes(name)),
    python: python.filter((entry) => entry.name === normalizeName(name)),
  };
  const partial = {
    maven: maven.filter(({ id }) => id.includes(name)),
    python: python.filter((entry) => entry.name.includes(name)),
  };
  const found = [exact, partial].find((report) => report.maven.length + report.python.length > 0);
  if (found) return found;
  const suggestion = nearest(name, [...maven.flatMap(namesOf), ...python.map((entry) => entry.name)]);
  return fail({
    code: 'option-invalid',
    message: `Nothing called ${name} is among the dependencies`,
    hint: suggestion
      ? `did you mean ${suggestion}?`
      : 'it may be excluded, or optional or provided in the library that uses it',
  });
}

async function explainPython(
  project: Project,
  context: Context,
  lock: Lock,
  report: DependencyReport,
): Promise<string[][]> {
  if (!project.python || report.python.length === 0) return [];
  const requirers = await findRequirers(pythonSession(project, project.python, context), lock.python);
  const above = (name: string, seen: string[]): string[] =>
    (requirers.get(name) ?? []).flatMap((requirer) => [
      `${'  '.repeat(seen.length)}needed by ${requirer || 'the project'}`,
      ...(seen.includes(requirer) ? [] : above(requirer, [...seen, requirer])),
    ]);
  return report.python.map(({ name, version, scope }) => [`${name} ${version} (${scope})`, ...above(name, [name])]);
}
