import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { JobpackError } from '../diagnostics';
import { explainIssues } from './explain-issues';
import type { DeclaredDependency, Located, Manifest, PythonSettings, ShadeSettings } from './manifest';
import { manifestSchema, PROJECT_NAME, type ConfigTree, type ManifestData } from './schema';
import { parseYaml, type YamlDocument } from './yaml-document';

/** `file` is the manifest's path from `workspaceRoot`. */
export function parseManifest(text: string, file: string, workspaceRoot: string): Manifest {
  const document = parseYaml(text, file, 'manifest-syntax');
  const result = manifestSchema.safeParse(document.data);
  if (!result.success) throw new JobpackError(explainIssues(result.error.issues, document));

  const { name, flink, main, java, ...data } = result.data;
  const locate: Manifest['locate'] = (...keys) => document.locate(keys);
  const base = pathToFileURL(path.join(workspaceRoot, file));
  return {
    name,
    flink,
    main,
    java,
    platform: data.platform ?? 'linux/amd64',
    dependencies: listDependencies(data.dependencies ?? {}, document),
    boms: (data.boms ?? []).map((coordinate, index) => ({ coordinate, location: locate('boms', index) })),
    versions: (data.versions ?? []).map((coordinate, index) => ({ coordinate, location: locate('versions', index) })),
    repositories: (data.repositories ?? []).map(({ id, url }, index) => ({
      id: id ?? `repository-${index + 1}`,
      url: new URL(url, base).href,
    })),
    python: 'python' in (document.data as object) ? toPythonSettings(data.python ?? {}, locate) : undefined,
    pom: data.pom,
    shade: toShadeSettings(data.shade ?? {}, locate),
    classpaths: data.classpaths ?? [],
    config: Object.fromEntries(flatten(data.config ?? {}, '')),
    args: data.args ?? [],
    output: data.output ?? 'dist',
    checks: data.checks ?? {},
    locate,
  };
}

/** The name in a manifest that does not parse, so that the project stays where its user will look for the error. */
export function salvageName(text: string): string | undefined {
  const name = /^name: *["']?([^\s"'#]+)["']? *(#.*)?$/m.exec(text)?.[1];
  return name !== undefined && PROJECT_NAME.test(name) ? name : undefined;
}

function listDependencies(
  byScope: NonNullable<ManifestData['dependencies']>,
  document: YamlDocument,
): DeclaredDependency[] {
  // zod returns keys in the schema's order, but the order as written decides ties.
  const written = (document.data as { dependencies?: object }).dependencies ?? {};
  return (Object.keys(written) as (keyof typeof byScope)[]).flatMap((scope) =>
    (byScope[scope] ?? []).map(({ id, exclude }, index) => ({
      coordinate: id,
      scope,
      exclusions: exclude ?? [],
      location: document.locate(['dependencies', scope, index]),
    })),
  );
}

function toShadeSettings(data: NonNullable<ManifestData['shade']>, locate: Manifest['locate']): ShadeSettings {
  const each = <T>(keys: string[], values: T[] = []): Located<T>[] =>
    values.map((value, index) => ({ value, location: locate('shade', ...keys, index) }));
  const { minimize } = data;
  return {
    excludeArtifacts: each(['excludeArtifacts'], data.excludeArtifacts),
    excludeFiles: each(['excludeFiles'], data.excludeFiles),
    relocate: each(
      ['relocate'],
      data.relocate?.map(({ from, to, exclude = [], strings = true }) => ({ from, to, exclude, strings })),
    ),
    merge: Object.entries(data.merge ?? {}).map(([glob, strategy]) => ({
      value: { glob, strategy },
      location: locate('shade', 'merge', glob),
    })),
    minimize: minimize ? { keep: each(['minimize', 'keep'], minimize === true ? [] : minimize.keep) } : undefined,
    manifest: data.manifest ?? {},
  };
}

function toPythonSettings(data: NonNullable<ManifestData['python']>, locate: Manifest['locate']): PythonSettings {
  const each = <T>(key: string, values: T[] = []): Located<T>[] =>
    values.map((value, index) => ({ value, location: locate('python', key, index) }));
  return {
    ...data,
    dependencies: each('dependencies', data.dependencies),
    constraints: each('constraints', data.constraints),
    provided: each('provided', data.provided),
    files: each('files', data.files),
    archives: each('archives', data.archives),
    from: data.from === undefined ? undefined : each('from', [data.from])[0],
    source: data.source === undefined ? undefined : each('source', [data.source])[0],
  };
}

function flatten(tree: ConfigTree, prefix: string): [string, string | string[]][] {
  return Object.entries(tree).flatMap(([key, value]) =>
    typeof value === 'string' || Array.isArray(value)
      ? [[prefix + key, value]]
      : flatten(value ?? {}, `${prefix}${key}.`),
  );
}
