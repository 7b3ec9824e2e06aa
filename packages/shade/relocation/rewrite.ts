import * as fs from 'node:fs';
import * as path from 'node:path';
import { readContent, writeZip, type Content } from '../../archive';
import { renameClass } from '../../classfile';
import { memoFolder, type Store } from '../../store';
import { jarInput, type ShadeInput } from '../input';
import { LOG4J_PLUGINS, renamePluginClasses } from '../merges/log4j-plugins';
import type { Relocator } from './relocator';

/** What rewriting an input showed, for warnings and the report. */
export interface RewriteFacts {
  texts: string[];
  nativeClasses: string[];
  scalaClasses: string[];
  /** Classes of other jars that are now asked for members with moved types, each with one class that asks. */
  foreignOwners: Record<string, string>;
}

export interface Rewritten {
  /** Only the files whose content changes, under their old names. */
  files: Map<string, Content>;
  facts: RewriteFacts;
}

export interface StoredRewrite {
  file: string;
  label: string;
  key: string;
}

export const STORE_KIND = 'relocated';
export const [CHANGES_FILE, FACTS_FILE] = ['changes.zip', 'facts.json'];

/** Lists of classes, which follow a move whatever `strings` says. */
const REGISTRY = /^META-INF\/(services\/|groovy\/|spring)/;
const CONFIGURATION = /\.(conf|properties|xml)$/;

export function rewriteInput(input: ShadeInput, relocator: Relocator): Rewritten {
  const files = new Map<string, Content>();
  const facts: RewriteFacts = { texts: [], nativeClasses: [], scalaClasses: [], foreignOwners: {} };

  function rewrite(name: string, bytes: Buffer): Buffer | undefined {
    if (name === LOG4J_PLUGINS) return renamePluginClasses(bytes, (plugin) => relocator.classNames(plugin, false));
    if (!name.endsWith('.class'))
      return Buffer.from(relocator.classNames(bytes.toString('latin1'), !REGISTRY.test(name)), 'latin1');
    const renamed = renameClass(bytes, `${name} in ${input.label}`, relocator);
    if (!renamed) return undefined;
    facts.texts.push(...renamed.changedTexts);
    if (renamed.hasNativeMethod && relocator.path(name) !== name) facts.nativeClasses.push(name);
    if (renamed.hasScalaSignature) facts.scalaClasses.push(name);
    for (const owner of renamed.ownersOfChangedMembers)
      if (!input.files.has(`${owner}.class`)) facts.foreignOwners[owner] ??= name;
    return renamed.bytes;
  }

  for (const [name, content] of input.files) {
    const isRead =
      name.endsWith('.class') ||
      name === LOG4J_PLUGINS ||
      REGISTRY.test(name) ||
      (CONFIGURATION.test(name) && !name.startsWith('META-INF/maven/'));
    const original = isRead ? readContent(content) : undefined;
    const bytes = original && relocator.concerns(original) ? rewrite(name, original) : undefined;
    if (bytes && !original?.equals(bytes)) files.set(name, { kind: 'bytes', bytes });
  }
  return { files, facts: { ...facts, texts: [...new Set(facts.texts)].sort() } };
}

/** Rewrites jars into the store. Threads share the list by taking the next index from `counter`. */
export async function rewriteIntoStore(
  jars: StoredRewrite[],
  relocator: Relocator,
  store: Store,
  counter: Int32Array,
): Promise<void> {
  for (let jar; (jar = jars[Atomics.add(counter, 0, 1)]);) {
    const { file, label, key } = jar;
    await memoFolder(store, STORE_KIND, key, (folder) => {
      const { files, facts } = rewriteInput(jarInput(file, label), relocator);
      if (files.size > 0)
        writeZip(
          path.join(folder, CHANGES_FILE),
          [...files].map(([name, content]) => ({ name, content })),
        );
      fs.writeFileSync(path.join(folder, FACTS_FILE), JSON.stringify(facts));
    });
  }
}
