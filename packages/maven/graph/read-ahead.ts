import { formatCoordinate } from '../../manifest';
import type { Dependency } from './dependency';
import { candidatesOf, descend, isFollowed, type CollectContext, type PathState } from './edges';
import { manage } from './management';

/**
 * The depth-first walk needs one POM at a time, in an order that decides the answer. This runs ahead of it along
 * all branches at once, so that the POMs are already on their way. It decides nothing.
 */
export function createReadAhead(context: CollectContext): (dependencies: Dependency[], path: PathState) => void {
  const seen = new Set<string>();

  async function follow(dependency: Dependency, path: PathState): Promise<void> {
    const { versions } = await candidatesOf(dependency.coordinate, path.repositories, context);
    await Promise.all(
      versions.map(async (version) => {
        const descriptor = await context.readDescriptor({ ...dependency.coordinate, version }, path.repositories);
        if (dependency.followsChildren) readAhead(descriptor.dependencies, descend(path, dependency, descriptor));
      }),
    );
  }

  function readAhead(dependencies: Dependency[], path: PathState): void {
    for (const written of dependencies) {
      if (!isFollowed(written, path)) continue;
      const { dependency } = manage(written, context.management, { direct: path.direct, keepVersion: false });
      const key = formatCoordinate(dependency.coordinate);
      if (dependency.local || seen.has(key)) continue;
      seen.add(key);
      // The walk meets the same failure, and knows the chain to report it with.
      follow(dependency, path).catch(() => undefined);
    }
  }

  return readAhead;
}
