import { readContent } from '../archive';
import { textsOfClass } from '../classfile';
import { parseVersioned } from './multi-release';
import type { JarPlan, PlannedFile } from './plan';

const NATIVE_LIBRARY = /\.(so|dll|dylib|jnilib)$/;
const NOT_TEXT = /\.(jar|zip|gz|png|gif|jpg|tasty|icu|res)$|^META-INF\/(maven|native-image|proguard)\//;
const MAX_RESOURCE_BYTES = 4_000_000;
const CONCATENATION_MARK = 1;
const NAME = /[\w$\xc0-\ufffc]+(?:[./][\w$\xc0-\ufffc]+)*[./]?/g;

/**
 * Drops the classes that nothing names. A name counts wherever it stands: in a class's constants, strings included,
 * or in a resource, which covers service files and plugin lists. `isRoot` picks files that stay whatever happens.
 */
export function minimize(plan: JarPlan, isRoot: (file: PlannedFile) => boolean): void {
  const classes = new Map<string, PlannedFile[]>();
  const packages = new Map<string, string[]>();
  const resources: PlannedFile[] = [];
  const folderOf = (name: string): string => name.slice(0, name.lastIndexOf('/') + 1);
  for (const file of plan.files.values()) {
    const name = /^(.*)\.class$/s.exec(parseVersioned(file.name)?.base ?? file.name)?.[1];
    if (name === undefined) resources.push(file);
    else {
      classes.set(name, [...(classes.get(name) ?? []), file]);
      (packages.get(folderOf(name)) ?? packages.set(folderOf(name), []).get(folderOf(name)))?.push(name);
    }
  }

  const reached = new Set<string>();
  const reach = (name: string): void => void (classes.has(name) && reached.add(name));
  // Most constants stand in many classes.
  const seen = new Set<string>();
  const reachNamesIn = (text: string): void => {
    if (seen.size === seen.add(text).size) return;
    for (const { 0: word, index } of text.matchAll(NAME)) {
      const name = word.replaceAll('.', '/').replace(/\/class$/, '');
      reach(name.replace(/\/$/, ''));
      // In a descriptor, the L that starts a class's name may follow the letters of primitive types.
      reach(name.replace(/^[BCDFIJSZ]*L/, ''));
      // In a binary file, such as Log4j's plugin cache, the byte that gives a name's length may be a letter.
      if (name.includes('/')) reach(name.slice(1));
      // A package with its dot is the start of a name that the program completes.
      if (word === text || text.charCodeAt(index + word.length) === CONCATENATION_MARK)
        packages.get(name)?.forEach(reach);
    }
  };

  // Native code looks classes up by names that we cannot see.
  const withNatives = new Set(resources.filter(({ name }) => NATIVE_LIBRARY.test(name)).map(({ input }) => input));
  for (const [name, files] of classes)
    if (files.some((file) => isRoot(file) || withNatives.has(file.input))) reach(name);
  for (const { name, content } of resources) {
    const isLarge = content.kind === 'zip' && content.size > MAX_RESOURCE_BYTES;
    if (!isLarge && !NOT_TEXT.test(name) && !NATIVE_LIBRARY.test(name)) reachNamesIn(readContent(content).toString());
  }
  for (const name of reached) {
    reach(`${folderOf(name)}package-info`);
    for (const file of classes.get(name) ?? [])
      textsOfClass(readContent(file.content), file.name).forEach(reachNamesIn);
  }

  for (const [name, files] of classes) {
    for (const file of reached.has(name) ? [] : files) {
      plan.files.delete(file.name);
      if (file.input) plan.dropped.push({ name: file.name, input: file.input, reason: 'minimize: nothing reaches it' });
    }
  }
}
