import { reportFindings } from '../../diagnostics';
import { digestOf, formatCoordinate, type Lock, type LockedArtifact } from '../../manifest';
import type { ResolvedArtifact } from '../../maven';
import type { Context } from '../context';
import type { Project } from '../project';
import { withRepositories } from '../repositories';
import { declaredLines } from './declarations';

/**
 * Maven's answer afresh. What is in `kept` holds its pin while that fits, and its hash: a file that changed under
 * the same name is then caught when it is next downloaded, and not quietly accepted.
 */
export function resolveLock(project: Project, context: Context, kept: LockedArtifact[]): Promise<Lock> {
  const known = new Map(kept.toReversed().map((artifact) => [formatCoordinate(artifact.id), artifact]));
  const knownAs = ({ coordinate }: ResolvedArtifact): LockedArtifact | undefined =>
    known.get(formatCoordinate(coordinate));

  return withRepositories(project, context, kept, async (repositories) => {
    const { artifacts, findings } = await repositories.resolve();
    const unknown = artifacts.filter((artifact) => artifact.scope !== 'system' && !knownAs(artifact)?.sha256);
    const files = await repositories.download(unknown);
    const downloaded = new Map(unknown.map((artifact, index) => [artifact, files[index]]));
    // Only now: a mistyped version has no POM either, and its one message is that the jar was not found.
    reportFindings(findings, project.manifest.checks, context.reporter);

    const declared = declaredLines(project);
    const maven = artifacts.map((artifact): LockedArtifact => {
      const { coordinate, scope, via, floating, onClasspath } = artifact;
      const { sha256, size, build } = (scope !== 'system' && (downloaded.get(artifact) ?? knownAs(artifact))) || {};
      const classpath = onClasspath || coordinate.extension !== 'jar' ? undefined : false;
      return { id: coordinate, scope, sha256, size, via, range: floating, build, classpath };
    });
    return { declared, digest: digestOf(declared), maven };
  });
}
