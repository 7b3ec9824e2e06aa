import { chainDetails, type Detail } from '../diagnostics';
import { artifactKey, formatCoordinate, moduleKey, type DeclaredDependency, type LockedArtifact } from '../manifest';

/** A lock, with the way back from each artifact to the manifest line that brought it. */
export interface LockedGraph {
  artifacts: LockedArtifact[];
  /** From a direct dependency down to the artifact. */
  pathTo(artifact: LockedArtifact): LockedArtifact[];
  chainTo(artifact: LockedArtifact): Detail[];
}

export function lockedGraph(artifacts: LockedArtifact[], declared: DeclaredDependency[]): LockedGraph {
  const byKey = new Map(artifacts.map((artifact) => [artifactKey(artifact.id), artifact]));

  function pathTo(artifact: LockedArtifact): LockedArtifact[] {
    const path = [artifact];
    for (
      let above = byKey.get(artifact.via ?? '');
      above && !path.includes(above);
      above = byKey.get(above.via ?? '')
    ) {
      path.unshift(above);
    }
    return path;
  }

  function chainTo(artifact: LockedArtifact): Detail[] {
    const path = pathTo(artifact);
    const [top = artifact] = path;
    const declaration = declared.findLast(({ coordinate }) => moduleKey(coordinate) === moduleKey(top.id));
    return chainDetails(
      path.map(({ id }) => formatCoordinate(id)),
      declaration?.location,
    );
  }

  return { artifacts, pathTo, chainTo };
}
