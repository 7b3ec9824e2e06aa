import { reportFindings } from '../../diagnostics';
import { formatCoordinate, moduleKey } from '../../manifest';
import { explainUnusedPattern } from '../../shade';
import type { ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import type { Project } from '../project';

/** A dependency that stays out of the jar although its scope would put it in. */
export interface LeftOut {
  id: string;
  reason: string;
}

/** A library's jar holds its own classes alone. */
export function chooseJars(
  { main, engine, manifest }: Project,
  { reporter }: Context,
  classpath: ClasspathEntry[],
): { wanted: ClasspathEntry[]; leftOut: LeftOut[] } {
  const candidates = classpath.filter(({ artifact }) => main !== undefined && artifact.scope !== 'provided');
  const patterns = manifest.shade.excludeArtifacts;
  const matches = (pattern: string, { artifact }: ClasspathEntry): boolean =>
    new RegExp(`^${pattern.replaceAll('.', '\\.').replaceAll('*', '.*')}$`).test(moduleKey(artifact.id));
  const unused = patterns.filter(({ value }) => !candidates.some((entry) => matches(value, entry)));
  reportFindings(
    unused.map((pattern) => explainUnusedPattern('excludeArtifacts', pattern)),
    manifest.checks,
    reporter,
  );

  const reasonFor = (entry: ClasspathEntry): string | undefined => {
    const pattern = patterns.find(({ value }) => matches(value, entry))?.value;
    return pattern
      ? `excludeArtifacts: ${pattern}`
      : engine.leavesOut(entry.artifact.id)
        ? 'the cluster has its own'
        : undefined;
  };
  return {
    wanted: candidates.filter((entry) => !reasonFor(entry)),
    leftOut: candidates.flatMap((entry) =>
      [reasonFor(entry) ?? []].flat().map((reason) => ({ id: formatCoordinate(entry.artifact.id), reason })),
    ),
  };
}
