import { readContent } from '../archive';
import type { Finding } from '../diagnostics';
import type { Located, ShadeSettings } from '../manifest';
import type { Store } from '../store';
import { findFolderClashes, settleCopies } from './duplicates';
import type { ShadeInput } from './input';
import { providersIn, SERVICE_FILE } from './merges/services';
import { minimize } from './minimize';
import { classMatcher, globMatcher } from './patterns';
import { gatherFiles, setManifest, type JarPlan } from './plan';
import { relocate, type Relocation } from './relocation/relocate';
import { createRuleFinder } from './relocation/relocator';
import { relocationWarnings } from './relocation/warnings';

export interface ShadeRequest {
  /** In class path order. Those that are no stored jar are the project's own. */
  inputs: ShadeInput[];
  settings: Omit<ShadeSettings, 'excludeArtifacts'>;
  mainClass?: string;
  store: Store;
  /** Whether the cluster has a class file. Asked only when there is a suspicion. */
  isProvided(name: string): boolean;
}

export interface Shaded {
  plan: JarPlan;
  /** The request's, as the plan refers to them. */
  inputs: ShadeInput[];
  mainClass?: string;
  relocation?: Relocation;
  findings: Finding[];
}

/** Plans one jar that behaves as the inputs do on a class path. */
export async function shade(request: ShadeRequest): Promise<Shaded> {
  const { settings, store, isProvided } = request;
  const plan: JarPlan = { files: new Map(), dropped: [], merged: [] };
  const findings = findUnusedPatterns(request);
  const kept = request.inputs.map((input) => withoutExcluded(input, settings.excludeFiles, plan));

  const relocation =
    settings.relocate.length > 0
      ? await relocate(
          kept,
          settings.relocate.map(({ value }) => value),
          store,
        )
      : undefined;
  const inputs = relocation?.inputs ?? kept;
  const mainClass =
    request.mainClass && (relocation?.relocator.classNames(request.mainClass, false) ?? request.mainClass);

  const { contested, multiRelease } = gatherFiles(inputs, plan);
  const strategies = settings.merge.map(({ value }) => ({
    matches: globMatcher(value.glob),
    strategy: value.strategy,
  }));
  findings.push(...settleCopies(contested, (name) => strategies.find(({ matches }) => matches(name))?.strategy, plan));
  setManifest(plan, {
    ...(mainClass && { 'Main-Class': mainClass }),
    ...(multiRelease && { 'Multi-Release': 'true' }),
    ...settings.manifest,
  });
  if (settings.minimize) {
    // The user's patterns have the names from before the move.
    const isKept = classMatcher(settings.minimize.keep.map(({ value }) => value));
    const listed = new Set(
      kept.flatMap(({ files }) =>
        [...files.keys()].filter(isKept).map((name) => relocation?.relocator.path(name) ?? name),
      ),
    );
    const mainFile = `${mainClass?.replaceAll('.', '/')}.class`;
    minimize(plan, ({ name, input }) => !input?.jar || name === mainFile || listed.has(name));
  }
  findings.push(...findFolderClashes(plan), ...findLostProviders(plan, inputs, isProvided));
  if (relocation) findings.push(...relocationWarnings(relocation, (name) => !plan.files.has(name) && isProvided(name)));
  return { plan, inputs, mainClass, relocation, findings };
}

function withoutExcluded(input: ShadeInput, globs: Located<string>[], plan: JarPlan): ShadeInput {
  if (globs.length === 0) return input;
  const matchers = globs.map(({ value }) => ({ value, matches: globMatcher(value) }));
  const files = new Map(input.files);
  for (const name of input.files.keys()) {
    const glob = matchers.find(({ matches }) => matches(name))?.value;
    if (glob !== undefined && files.delete(name)) plan.dropped.push({ name, input, reason: `excludeFiles: ${glob}` });
  }
  return { ...input, files };
}

function findUnusedPatterns({ inputs, settings }: ShadeRequest): Finding[] {
  const unused = <T>(
    key: string,
    entries: Located<T>[],
    describe: (value: T) => [string, (name: string) => unknown],
  ): Finding[] =>
    entries.flatMap(({ value, location }) => {
      const [pattern, matches] = describe(value);
      return inputs.some(({ files }) => [...files.keys()].some(matches))
        ? []
        : [explainUnusedPattern(key, { value: pattern, location })];
    });
  return [
    ...unused('excludeFiles', settings.excludeFiles, (glob) => [glob, globMatcher(glob)]),
    ...unused('merge', settings.merge, ({ glob }) => [glob, globMatcher(glob)]),
    ...unused('relocate', settings.relocate, (rule) => [rule.from, createRuleFinder([rule])]),
    ...unused('minimize.keep', settings.minimize?.keep ?? [], (pattern) => [pattern, classMatcher([pattern])]),
  ];
}

export function explainUnusedPattern(key: string, { value, location }: Located<string>): Finding {
  return {
    code: 'pattern-unused',
    level: 'warn',
    message: `${value} in \`shade.${key}\` matches nothing that would go into the jar`,
    details: [{ location, text: value }],
    hint: 'correct it, or remove it',
  };
}

/** One missing provider stops the whole lookup. A library's own dangling entry is as harmless as on a class path. */
function findLostProviders(plan: JarPlan, inputs: ShadeInput[], isProvided: (name: string) => boolean): Finding[] {
  const excluded = new Set(
    plan.dropped.filter(({ reason }) => reason.startsWith('excludeFiles')).map(({ name }) => name),
  );
  return inputs.flatMap(({ label, files, jar }) =>
    [...(jar && excluded.size === 0 ? [] : files)]
      .filter(([name]) => SERVICE_FILE.test(name))
      .flatMap(([name, content]) =>
        providersIn(readContent(content)).map((provider) => ({
          name,
          provider,
          file: `${provider.replaceAll('.', '/')}.class`,
        })),
      )
      .filter(
        ({ provider, file }) =>
          !provider.includes('=') && !plan.files.has(file) && (jar ? excluded.has(file) : !isProvided(file)),
      )
      .map(({ name, provider }): Finding => ({
        code: 'provider-missing',
        level: 'warn',
        message: `${name} in ${label} lists ${provider}, which is not in the jar`,
        hint: jar
          ? 'exclude that service file too, or keep the class'
          : 'correct the name, or add the dependency that has it',
      })),
  );
}
