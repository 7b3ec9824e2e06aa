import * as fs from 'node:fs';
import { availableParallelism } from 'node:os';
import * as path from 'node:path';
import { Worker } from 'node:worker_threads';
import { readContent, type Content } from '../../archive';
import type { RelocationRule } from '../../manifest';
import { recordPath, type Store } from '../../store';
import { BUILD_ID, hashOf } from '../../system';
import { jarInput, type ShadeInput } from '../input';
import { parseVersioned } from '../multi-release';
import { createRelocator, createRuleFinder, type RelocationSpec, type Relocator } from './relocator';
import {
  CHANGES_FILE,
  FACTS_FILE,
  rewriteInput,
  rewriteIntoStore,
  STORE_KIND,
  type RewriteFacts,
  type Rewritten,
  type StoredRewrite,
} from './rewrite';
import type { WorkerData } from './worker';

export interface Relocation {
  spec: RelocationSpec;
  relocator: Relocator;
  /** The same inputs, with new names and content. */
  inputs: (ShadeInput & { facts: RewriteFacts })[];
}

const MAX_THREADS = 4;

/** A jar is rewritten once for each set of moves, and only its changed entries are stored. */
export async function relocate(inputs: ShadeInput[], rules: RelocationRule[], store: Store): Promise<Relocation> {
  const spec = describeRelocation(inputs, rules);
  const relocator = createRelocator(spec);
  const specHash = hashOf(JSON.stringify([BUILD_ID, spec]));
  const keyOf = (sha256: string): string => `${sha256} ${specHash}`;

  const pending = (): StoredRewrite[] =>
    inputs
      .toSorted((left, right) => right.files.size - left.files.size)
      .flatMap(({ jar, label }) => (jar ? [{ file: jar.path, label, key: keyOf(jar.sha256) }] : []))
      .filter(({ key }) => !fs.existsSync(recordPath(store, STORE_KIND, key)));
  await rewriteInParallel(pending(), spec, relocator, store);
  // What another thread failed on is done again here, where its diagnostic can be thrown.
  await rewriteIntoStore(pending(), relocator, store, new Int32Array(1));

  const moved = inputs.map((input) => {
    const { files: changed, facts } = input.jar
      ? readStored(recordPath(store, STORE_KIND, keyOf(input.jar.sha256)), input.label)
      : rewriteInput(input, relocator);
    const files = new Map<string, Content>();
    input.files.forEach((content, name) => files.set(relocator.path(name), changed.get(name) ?? content));
    return { ...input, files, facts };
  });
  return { spec, relocator, inputs: moved };
}

function describeRelocation(inputs: ShadeInput[], rules: RelocationRule[]): RelocationSpec {
  const ruleFor = createRuleFinder(rules);
  const [moved, configRoots] = [new Set<string>(), new Set<string>()];
  for (const { files } of inputs) {
    for (const name of files.keys()) {
      const base = parseVersioned(name)?.base ?? name;
      if (ruleFor(base)) moved.add(base);
    }
    const defaults = files.get('reference.conf');
    for (const [root] of defaults ? readContent(defaults).toString().matchAll(/^\w+/gm) : []) configRoots.add(root);
  }
  return { rules, moved: [...moved].sort(), configRoots: [...configRoots].sort() };
}

async function rewriteInParallel(
  jars: StoredRewrite[],
  spec: RelocationSpec,
  relocator: Relocator,
  store: Store,
): Promise<void> {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const workerData: WorkerData = { jars, spec, store, counter };
  const helpers = Array.from(
    { length: Math.max(0, Math.min(availableParallelism(), MAX_THREADS, jars.length) - 1) },
    () => {
      const worker = new Worker(path.join(__dirname, 'worker.js'), { workerData, execArgv: [] });
      return new Promise((resolve) => worker.on('error', () => undefined).on('exit', resolve));
    },
  );
  try {
    await rewriteIntoStore(jars, relocator, store, counter);
  } finally {
    Atomics.store(counter, 0, jars.length);
    await Promise.all(helpers);
  }
}

function readStored(folder: string, label: string): Rewritten {
  const changes = path.join(folder, CHANGES_FILE);
  return {
    files: fs.existsSync(changes) ? jarInput(changes, label).files : new Map<string, Content>(),
    facts: JSON.parse(fs.readFileSync(path.join(folder, FACTS_FILE), 'utf8')) as RewriteFacts,
  };
}
