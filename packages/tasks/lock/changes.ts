import { artifactKey, formatCoordinate, type LockedArtifact } from '../../manifest';

/** How the manifest differs from what the lock was resolved from. */
export function declarationChanges(locked: string[], current: string[]): string[] {
  const changes = [
    ...locked.filter((line) => !current.includes(line)).map((line) => `- ${line}`),
    ...current.filter((line) => !locked.includes(line)).map((line) => `+ ${line}`),
  ];
  if (changes.length > 0) return changes;
  return [locked.join() === current.join() ? 'the lock was edited or merged' : 'the order of the declarations changed'];
}

/** What moved between two locks, a line each. */
export function artifactChanges(before: LockedArtifact[], after: LockedArtifact[]): string[] {
  const index = (artifacts: LockedArtifact[]): Map<string, LockedArtifact> =>
    new Map(artifacts.toReversed().map((artifact) => [artifactKey(artifact.id), artifact]));
  const [earlier, later] = [index(before), index(after)];
  return [
    ...after.flatMap((artifact) => {
      const previous = earlier.get(artifactKey(artifact.id));
      if (!previous) return [`+ ${formatCoordinate(artifact.id)} (${artifact.scope})`];
      const moves = describeMoves(previous, artifact);
      return moves.length > 0 ? [`~ ${artifactKey(artifact.id)} ${moves.join(', ')}`] : [];
    }),
    ...[...earlier.values()]
      .reverse()
      .filter(({ id }) => !later.has(artifactKey(id)))
      .map(({ id }) => `- ${formatCoordinate(id)}`),
  ];
}

function describeMoves(before: LockedArtifact, after: LockedArtifact): string[] {
  const [from, to] = [before.build ?? before.id.version, after.build ?? after.id.version];
  return [
    ...(from !== to ? [`${from} -> ${to}`] : before.sha256 !== after.sha256 ? ['has new content'] : []),
    ...(before.scope !== after.scope ? [`${before.scope} -> ${after.scope}`] : []),
  ];
}
