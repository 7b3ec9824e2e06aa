import { contentSize } from '../archive';
import { createRuleFinder } from './relocation/relocator';
import type { Shaded } from './shade';

/** The jar's part of report.json. Its fields are public. */
export interface JarReport {
  /** `bytes` are as each file is stored where it comes from: compressed, for a dependency. */
  inputs: { id: string; sha256?: string; files: number; bytes: number }[];
  dropped: { from: string; reason: string; files: string[] }[];
  merged: { file: string; strategy: string; from: string[] }[];
  moved: { from: string; to: string; files: number }[];
  /** String constants that were taken for names, and rewritten. */
  movedStrings: { in: string; strings: string[] }[];
}

export function reportJar({ plan, inputs, relocation }: Shaded): JarReport {
  const totals = new Map(
    inputs.map((input) => [input, { id: input.label, sha256: input.jar?.sha256, files: 0, bytes: 0 }]),
  );
  plan.files.forEach(({ input, content }) => {
    const total = input && totals.get(input);
    if (!total) return;
    total.files++;
    total.bytes += contentSize(content);
  });
  const dropped = new Map<string, JarReport['dropped'][number]>();
  for (const { name, input, reason } of plan.dropped) {
    const group = dropped.get(`${input.label} ${reason}`) ?? { from: input.label, reason, files: [] };
    dropped.set(`${input.label} ${reason}`, group);
    group.files.push(name);
  }
  const { rules = [], moved = [] } = relocation?.spec ?? {};
  const ruleFor = createRuleFinder(rules);
  return {
    inputs: [...totals.values()],
    dropped: [...dropped.values()],
    merged: plan.merged.map(({ name, merger, inputs: from }) => ({
      file: name,
      strategy: merger,
      from: from.map(({ label }) => label),
    })),
    moved: rules.map((rule) => ({
      from: rule.from,
      to: rule.to,
      files: moved.filter((name) => ruleFor(name) === rule).length,
    })),
    movedStrings: (relocation?.inputs ?? []).flatMap(({ label, facts }) =>
      facts.texts.length > 0 ? [{ in: label, strings: facts.texts }] : [],
    ),
  };
}
