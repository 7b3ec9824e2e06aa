import type { PlannedEntry } from '../archive';
import { reasonToDrop } from './dropped-files';
import type { ShadeInput } from './input';
import { MANIFEST_NAME, writeManifest } from './jar-manifest';
import { createVersionFilter, parseVersioned } from './multi-release';

export interface PlannedFile extends PlannedEntry {
  /** The first input that has it. Absent for what is made here. */
  input?: ShadeInput;
}

/** What the jar will hold, decided before a byte of it is written. */
export interface JarPlan {
  /** By name, in the jar's order. */
  files: Map<string, PlannedFile>;
  dropped: { name: string; input: ShadeInput; reason: string }[];
  merged: { name: string; inputs: ShadeInput[]; merger: string }[];
}

export type Copy = PlannedFile & { input: ShadeInput };

/** Puts the first copy of each name in the plan, and returns all copies of the names that have several. */
export function gatherFiles(
  inputs: ShadeInput[],
  plan: JarPlan,
): { contested: Map<string, Copy[]>; multiRelease: boolean } {
  // JarInputStream finds a manifest only at the start, so its place is taken before its text is known.
  setManifest(plan, {});
  const contested = new Map<string, Copy[]>();
  const reasonToDropVersion = createVersionFilter((base, input) => (plan.files.get(base)?.input ?? input) !== input);
  let multiRelease = false;
  for (const input of inputs) {
    input.files.forEach((content, name) => {
      const versioned = parseVersioned(name);
      const reason = reasonToDrop(name) ?? (versioned && reasonToDropVersion(versioned, input));
      if (reason) return void plan.dropped.push({ name, input, reason });
      multiRelease ||= versioned !== undefined;
      const copy = { name, content, input, stored: content.kind === 'file' && name.endsWith('.jar') };
      const first = plan.files.get(name) as Copy | undefined;
      if (first) contested.set(name, [...(contested.get(name) ?? [first]), copy]);
      else plan.files.set(name, copy);
    });
  }
  return { contested, multiRelease };
}

export function setManifest(plan: JarPlan, attributes: Record<string, string>): void {
  plan.files.set(MANIFEST_NAME, {
    name: MANIFEST_NAME,
    content: { kind: 'bytes', bytes: writeManifest(attributes) },
    stored: true,
  });
}
