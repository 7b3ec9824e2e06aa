import { pathToFileURL } from 'node:url';
import { InvalidPom, type Pom, type PomDependency } from './pom';

export type Properties = ReadonlyMap<string, string>;
type Source = (name: string) => string | undefined;

/** Properties that refer to each other can double a value at every step. */
const MAX_VALUE_LENGTH = 1_000_000;
const MAX_DEPTH = 200;

/** Replaces each `${name}` from the first source that has it. An unknown name stays as text. */
export function createInterpolator(sources: Source[]): (text: string) => string {
  const values = new Map<string, string>();
  const inProgress = new Set<string>();

  function valueOf(expression: string, name: string): string {
    if (inProgress.has(name)) throw new InvalidPom(`the property ${expression} refers to itself`);
    if (inProgress.size > MAX_DEPTH) throw new InvalidPom(`the property ${expression} nests too deeply`);
    const candidates = sources.map((source) => source(name)).filter((value) => value !== undefined);
    // `<x>${x}</x>` lets a later source supply the value.
    const raw = candidates.find((value) => !value.includes(expression)) ?? candidates[0];
    if (raw === undefined) return expression;
    inProgress.add(name);
    const value = interpolate(raw);
    inProgress.delete(name);
    return value;
  }

  function interpolate(text: string): string {
    if (!text.includes('${')) return text;
    let length = text.length;
    return text.replace(/\$\{([^}]*)\}/g, (expression, name: string) => {
      const value = values.get(name) ?? valueOf(expression, name);
      values.set(name, value);
      length += value.length;
      if (length > MAX_VALUE_LENGTH) throw new InvalidPom(`the property ${expression} expands to over 1 MB`);
      return value;
    });
  }

  return interpolate;
}

/** Runs once, on the model after inheritance, which is how a child's property changes a version in its parent. */
export function interpolatePom(pom: Pom, system: Properties, basedir?: string): Pom {
  const paths = new Map([
    ['basedir', basedir],
    ['baseUri', basedir && pathToFileURL(`${basedir}/`).href],
    ['groupId', pom.group],
    ['artifactId', pom.artifact],
    ['version', pom.version],
    ['packaging', pom.packaging],
    ['name', pom.name],
    ['parent.groupId', pom.parent?.group],
    ['parent.artifactId', pom.parent?.artifact],
    ['parent.version', pom.parent?.version],
  ]);
  const text = createInterpolator([
    (name) => (/^(project|pom)\./.test(name) ? paths.get(name.slice(name.indexOf('.') + 1)) : undefined),
    (name) => pom.properties.get(name),
    (name) => system.get(name) ?? system.get(`env.${name}`),
    (name) => paths.get(name),
  ]);
  const optional = (value: string | undefined): string | undefined => value && text(value);
  const dependency = (written: PomDependency): PomDependency => ({
    group: text(written.group),
    artifact: text(written.artifact),
    version: optional(written.version),
    type: text(written.type),
    classifier: optional(written.classifier),
    scope: optional(written.scope),
    systemPath: optional(written.systemPath),
    optional: optional(written.optional),
    exclusions: written.exclusions.map(({ group, artifact }) => ({ group: text(group), artifact: text(artifact) })),
  });
  // A cycle makes the POM invalid even in a property that nothing uses.
  for (const value of pom.properties.values()) text(value);
  return {
    ...pom,
    group: optional(pom.group),
    artifact: optional(pom.artifact),
    version: optional(pom.version),
    packaging: text(pom.packaging),
    dependencies: pom.dependencies.map(dependency),
    management: pom.management.map(dependency),
    repositories: pom.repositories.map((written) => ({ ...written, id: text(written.id), url: text(written.url) })),
    relocation: pom.relocation && {
      group: optional(pom.relocation.group),
      artifact: optional(pom.relocation.artifact),
      version: optional(pom.relocation.version),
    },
  };
}
