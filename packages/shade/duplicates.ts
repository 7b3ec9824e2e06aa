import { readContent, type Content } from '../archive';
import { collectFaults, fail, formatCount, type Finding } from '../diagnostics';
import type { MergeStrategy } from '../manifest';
import { mergerFor } from './merges/merger';
import type { Copy, JarPlan } from './plan';

/** Merges the names that several inputs have, or lets the first win. Merging comes first, so that nothing is lost. */
export function settleCopies(
  contested: Map<string, Copy[]>,
  strategyFor: (name: string) => MergeStrategy | undefined,
  plan: JarPlan,
): Finding[] {
  const hidden = new Map<string, { winner: string; loser: string; names: string[] }>();

  function settle(name: string, [first, ...rest]: [Copy, ...Copy[]]): void {
    const differing = rest.filter(({ content }) => !isSame(first.content, content));
    const merger = mergerFor(name, strategyFor(name));
    const inputs = [first, ...rest].map(({ input }) => input);
    if (merger?.name === 'fail' && differing.length > 0) {
      const details = inputs.map(({ label }) => ({ text: `in ${label}` }));
      fail({
        code: 'merge-conflict',
        message: `${name} has different copies, and \`merge\` says to fail`,
        details,
        hint: 'exclude one, or choose another strategy',
      });
    }
    if (merger?.merge && (differing.length > 0 || merger.name === 'append')) {
      const bytes = merger.merge([first, ...rest].map(({ content }) => readContent(content)));
      plan.files.set(name, { ...first, content: { kind: 'bytes', bytes } });
      return void plan.merged.push({ name, inputs, merger: merger.name });
    }
    for (const copy of rest)
      plan.dropped.push({
        name,
        input: copy.input,
        reason: `${differing.includes(copy) ? 'hidden by' : 'the same as in'} ${first.input.label}`,
      });
    if (merger || !name.endsWith('.class') || name.endsWith('package-info.class')) return;
    for (const { input } of differing) {
      const key = `${first.input.label} ${input.label}`;
      const pair = hidden.get(key) ?? { winner: first.input.label, loser: input.label, names: [] };
      hidden.set(key, pair);
      pair.names.push(name);
    }
  }

  collectFaults(
    [...contested].map(
      ([name, copies]) =>
        () =>
          settle(name, copies as [Copy, ...Copy[]]),
    ),
  );
  return [...hidden.values()].map(({ winner, loser, names }) => ({
    code: 'duplicate-classes',
    level: 'warn',
    message: `${winner} and ${loser} have different copies of ${formatCount(names.length, 'class', 'classes')}`,
    details: [{ text: `${winner} wins, for ${names.slice(0, 2).join(', ')}${names.length > 2 ? ' and more' : ''}` }],
    hint: 'exclude the jar that should not be there',
  }));
}

function isSame(left: Content, right: Content): boolean {
  if (left.kind === 'zip' && right.kind === 'zip') return left.crc32 === right.crc32 && left.size === right.size;
  return readContent(left).equals(readContent(right));
}

/** Java reads such a jar, but nothing can unpack it. */
export function findFolderClashes({ files }: JarPlan): Finding[] {
  const folders = new Map<string, string | undefined>();
  let previous = '';
  files.forEach(({ input }, name) => {
    const parent = name.lastIndexOf('/');
    if (parent === previous.length && name.startsWith(previous)) return;
    previous = name.slice(0, Math.max(parent, 0));
    for (
      let folder = previous;
      folder !== '' && !folders.has(folder);
      folder = folder.slice(0, Math.max(folder.lastIndexOf('/'), 0))
    ) {
      folders.set(folder, input?.label);
    }
  });
  return [...folders]
    .filter(([folder]) => files.has(folder))
    .map(([name, label]) => ({
      code: 'file-folder-clash',
      level: 'warn',
      message: `${name} is a file in ${files.get(name)?.input?.label} and a folder in ${label}, so the jar cannot be unpacked`,
      hint: 'Java does not mind; to unpack it, list one of the two under `shade.excludeFiles`',
    }));
}
