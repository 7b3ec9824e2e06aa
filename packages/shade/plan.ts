import { readContent, type Content, type PlannedEntry } from '../archive';
import { reasonToDrop } from './dropped-files';
import type { ShadeInput } from './input';
import { MANIFEST_NAME, writeManifest } from './jar-manifest';
import { mergerFor } from './merges/merger';
import { createVersionFilter, parseVersioned } from './multi-release';

export interface ShadeOptions {
  mainClass?: string;
}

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

type Copy = PlannedFile & { input: ShadeInput };

/** Plans one jar that behaves as the inputs do on a class path, in this order. */
export function planJar(inputs: ShadeInput[], options: ShadeOptions): JarPlan {
  const plan: JarPlan = { files: new Map(), dropped: [], merged: [] };
  // JarInputStream finds a manifest only at the start, so its place is taken before its text is known.
  plan.files.set(MANIFEST_NAME, manifestFile({}));
  const { contested, multiRelease } = gatherFiles(inputs, plan);
  for (const [name, copies] of contested) settleCopies(name, copies, plan);
  plan.files.set(
    MANIFEST_NAME,
    manifestFile({
      ...(options.mainClass && { 'Main-Class': options.mainClass }),
      ...(multiRelease && { 'Multi-Release': 'true' }),
    }),
  );
  return plan;
}

/** Puts the first copy of each name in the plan, and returns all copies of the names that have several. */
function gatherFiles(inputs: ShadeInput[], plan: JarPlan): { contested: Map<string, Copy[]>; multiRelease: boolean } {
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

function settleCopies(name: string, copies: Copy[], plan: JarPlan): void {
  const merger = mergerFor(name);
  if (!merger) {
    for (const { input } of copies.slice(1)) plan.dropped.push({ name, input, reason: 'hidden by an earlier jar' });
    return;
  }
  const content: Content = { kind: 'bytes', bytes: merger.merge(copies.map((copy) => readContent(copy.content))) };
  plan.files.set(name, { name, content, input: copies[0]?.input });
  plan.merged.push({ name, inputs: copies.map(({ input }) => input), merger: merger.name });
}

function manifestFile(attributes: Record<string, string>): PlannedFile {
  return { name: MANIFEST_NAME, content: { kind: 'bytes', bytes: writeManifest(attributes) }, stored: true };
}
