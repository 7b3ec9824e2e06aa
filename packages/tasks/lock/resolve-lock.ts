import { allOrFail, reportFindings } from '../../diagnostics';
import { digestOf, formatCoordinate, type Lock, type LockedArtifact, type LockedPackage } from '../../manifest';
import type { ResolvedArtifact } from '../../maven';
import { resolvePython } from '../../python';
import type { Context } from '../context';
import type { Project } from '../project';
import { pythonSession } from '../python-session';
import { withRepositories } from '../repositories';
import { declaredLines, pythonLines, toolsOf } from './declarations';

type Jvm = Pick<Lock, 'maven' | 'tools'>;

/**
 * Resolves afresh. What is in `kept` holds its pin while that fits, and its hash: a file that changed under the same
 * name is then caught when it is next downloaded, and not quietly accepted.
 */
export async function resolveLock(project: Project, context: Context, kept: Lock | undefined): Promise<Lock> {
  const [jvm, python] = (await allOrFail<Jvm | LockedPackage[]>([
    lockJvm(project, context, [...(kept?.maven ?? []), ...(kept?.tools ?? [])]),
    lockPython(project, context, kept),
  ])) as [Jvm, LockedPackage[]];
  const declared = declaredLines(project);
  return { declared, digest: digestOf(declared), ...jvm, python };
}

async function lockJvm(project: Project, context: Context, kept: LockedArtifact[]): Promise<Jvm> {
  const tools = toolsOf(project).map((coordinate): ResolvedArtifact => {
    return {
      coordinate,
      scope: 'runtime',
      onClasspath: true,
      chain: [{ text: 'jobpack bundles it, since the job has Python' }],
    };
  });
  if ([tools, project.poms, project.manifest.dependencies, project.manifest.boms].every((list) => list.length === 0))
    return { maven: [], tools: [] };
  const known = new Map(kept.toReversed().map((artifact) => [formatCoordinate(artifact.id), artifact]));
  const knownAs = ({ coordinate }: ResolvedArtifact): LockedArtifact | undefined =>
    known.get(formatCoordinate(coordinate));

  return withRepositories(project, context, kept, async (repositories) => {
    const { artifacts, findings } = await repositories.resolve();
    const unknown = [...artifacts, ...tools].filter(
      (artifact) => artifact.scope !== 'system' && !knownAs(artifact)?.sha256,
    );
    const files = await repositories.download(unknown);
    const downloaded = new Map(unknown.map((artifact, index) => [artifact, files[index]]));
    // Only now: a mistyped version has no POM either, and its one message is that the jar was not found.
    reportFindings(findings, project.manifest.checks, context.reporter);

    const toLocked = (artifact: ResolvedArtifact): LockedArtifact => {
      const { coordinate, scope, via, floating, onClasspath } = artifact;
      const { sha256, size, build } = (scope !== 'system' && (downloaded.get(artifact) ?? knownAs(artifact))) || {};
      const classpath = onClasspath || coordinate.extension !== 'jar' ? undefined : false;
      return { id: coordinate, scope, sha256, size, via, range: floating, build, classpath };
    };
    return { maven: artifacts.map(toLocked), tools: tools.map(toLocked) };
  });
}

async function lockPython(project: Project, context: Context, kept: Lock | undefined): Promise<LockedPackage[]> {
  if (!project.python) return [];
  // With every pin kept and every requirement as it was, uv could only say the same again.
  const unchanged =
    kept?.declared.filter((line) => line.startsWith('python ')).join('\n') === pythonLines(project).join('\n');
  if (unchanged && kept.digest !== '') return kept.python;

  const packages = await resolvePython(pythonSession(project, project.python, context), kept?.python ?? []);
  const { wanted, provided } = project.python.requirements;
  const namedIn = (list: typeof wanted, name: string): boolean => list.some((entry) => entry.name === name);
  const withheld = packages.filter(
    ({ name, scope }) => scope === 'provided' && namedIn(wanted, name) && !namedIn(provided, name),
  );
  if (withheld.length > 0)
    context.reporter.info(`Not shipped, since the cluster has its own: ${withheld.map(({ name }) => name).join(', ')}`);
  return packages;
}
