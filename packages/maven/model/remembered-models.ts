import { createModelBuilder, type ModelBuilder } from './effective-pom';
import type { Properties } from './interpolate';
import { formatPomId, type PomId, type Repository } from './pom';
import type { PomSource } from './pom-source';

/**
 * Parsing POMs and their parents is most of a warm resolution. A release never changes, so what its POM comes to is
 * kept in the source's memory, if it has one. Nothing is kept once any POM that can change has been read.
 */
export function createRememberingModels(source: PomSource, system: Properties): ModelBuilder {
  const { memory } = source;
  if (!memory) return createModelBuilder(source, system);
  let lasting = true;
  const models = createModelBuilder(
    {
      pom(id, repositories) {
        lasting &&= memory.lasts(id, repositories);
        return source.pom(id, repositories);
      },
      // The builder lists versions only for a parent that is a range.
      versions(module, repositories) {
        lasting = false;
        return source.versions(module, repositories);
      },
    },
    system,
  );
  const machine = JSON.stringify([...system]);

  async function remembered<T>(
    kind: string,
    id: PomId,
    repositories: Repository[],
    build: () => Promise<T>,
  ): Promise<T> {
    const key = `${kind} ${formatPomId(id)} ${machine}`;
    const known = memory?.recall(key, repositories) as T | undefined;
    if (known !== undefined) return known;
    const value = await build();
    if (lasting && value !== undefined) memory?.remember(key, repositories, value);
    return value;
  }

  return {
    ownPom: models.ownPom,
    effectivePom: (id, repositories) =>
      remembered('pom', id, repositories, () => models.effectivePom(id, repositories)),
    importBom: (id, repositories) => remembered('bom', id, repositories, () => models.importBom(id, repositories)),
  };
}
