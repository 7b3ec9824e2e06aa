import { renameInSignature, type Renaming } from '../../classfile';
import type { RelocationRule } from '../../manifest';
import { parseVersioned } from '../multi-release';
import { classMatcher } from '../patterns';

/** All that a relocation depends on. Plain data, so that it can be a key in the store and go to another thread. */
export interface RelocationSpec {
  rules: RelocationRule[];
  /** The bundled files that the rules move, sorted. A name that is not bundled is the cluster's, and stays. */
  moved: string[];
  /** The first words of the keys in reference.conf files. */
  configRoots: string[];
}

export interface Relocator extends Renaming {
  /** Where a jar's entry goes. */
  path(name: string): string;
  /** Renames each word of a text file that is a moved class's name. */
  classNames(text: string, onlyIfStrings: boolean): string;
  /** Whether these bytes could mention anything that moves. */
  concerns(bytes: Buffer): boolean;
}

const SERVICES = 'META-INF/services/';
const WORD = /[\p{L}\p{N}_$./-]+/gu;
const RECIPE_MARK = new RegExp(`([${String.fromCharCode(1, 2)}])`);
const NETTY_LIBRARY = /^(META-INF\/native\/(?:lib)?)(netty_[^/]+)$/;

const toPath = (name: string): string => name.replaceAll('.', '/');

/** The first rule that covers a path. Rules match whole packages or classes, so `lib` does not move `library`. */
export function createRuleFinder(rules: RelocationRule[]): (path: string) => RelocationRule | undefined {
  const compiled = rules.map((rule) => ({ rule, from: toPath(rule.from), isExcluded: classMatcher(rule.exclude) }));
  return (path) =>
    compiled.find(
      ({ from, isExcluded }) =>
        path.startsWith(from) && /^($|[/$]|\.class$)/.test(path.slice(from.length)) && !isExcluded(path),
    )?.rule;
}

/** Netty finds its native libraries after a move only if a prefix was added, and they carry that prefix too. */
export function nettyPrefix(rules: RelocationRule[]): string | undefined {
  const rule = rules.find(({ from }) => `io.netty.`.startsWith(`${from}.`));
  return rule?.to.endsWith(`.${rule.from}`) ? rule.to.slice(0, -rule.from.length) : undefined;
}

export function createRelocator({ rules, moved, configRoots }: RelocationSpec): Relocator {
  const ruleFor = createRuleFinder(rules);
  const files = new Set(moved);
  const needles = rules.flatMap(({ from }) => [from, toPath(from)]);
  const needleBytes = needles.map((needle) => Buffer.from(needle));
  const netty = nettyPrefix(rules)?.replaceAll('_', '_1').replaceAll('.', '_');

  const move = (path: string): string => {
    const rule = ruleFor(path);
    return rule ? toPath(rule.to) + path.slice(rule.from.length) : path;
  };
  const isClass = (name: string): boolean => files.has(`${name}.class`);
  const type = (name: string): string => (isClass(name) ? move(`${name}.class`).slice(0, -'.class'.length) : name);
  const className = (name: string): string => (isClass(toPath(name)) ? type(toPath(name)).replaceAll('/', '.') : name);
  const allowsStrings = (name: string): boolean => ruleFor(toPath(name))?.strings !== false;

  function startsAMovedFile(prefix: string): boolean {
    let [low, high] = [0, moved.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((moved[middle] ?? '') < prefix) low = middle + 1;
      else high = middle;
    }
    return moved[low]?.startsWith(prefix) ?? false;
  }

  /** A word that stands alone may also be a package, or the start of a name that the program completes. */
  function renameWord(word: string, alone: boolean): string {
    const [, lead = '', name = ''] = /^(\/?(?:META-INF\/services\/)?)(.*)$/s.exec(word) ?? [];
    const path = name.includes('/') ? name : toPath(name);
    if (ruleFor(path)?.strings !== true) return word;
    const isConfigKey =
      !name.includes('/') && name === name.toLowerCase() && configRoots.includes(name.split('.')[0] ?? '');
    const isBundleName = files.has(`${path}.properties`);
    if (!(isClass(path) || files.has(name) || isBundleName || (alone && !isConfigKey && startsAMovedFile(path))))
      return word;
    return lead + (name.includes('/') ? move(path) : move(path).replaceAll('/', '.'));
  }

  function text(original: string, holdsTypes: boolean): string {
    if (!needles.some((needle) => original.includes(needle))) return original;
    const renameType = (name: string): string => (holdsTypes || allowsStrings(name) ? type(name) : name);
    if (/^[([L][^\s.]*;[^\s.]*$/.test(original)) return renameInSignature(original, renameType);
    if (isClass(original)) return renameType(original);
    const array = /^(\[+L)(.+);$/.exec(original);
    if (array) return `${array[1]}${renameWord(array[2] ?? '', false)};`;
    // The constant parts of a concatenation stand between these two marks.
    const pieces = original.split(RECIPE_MARK);
    // Prose stays, and so does binary data such as a protobuf descriptor, whose lengths would no longer fit.
    if (pieces.some((piece, index) => index % 2 === 0 && (pieces.length > 1 ? /\p{Cc}/u : /[\s\p{Cc}]/u).test(piece)))
      return original;
    return pieces.map((piece) => piece.replace(WORD, (word) => renameWord(word, word === piece))).join('');
  }

  return {
    type,
    text,
    concerns: (bytes) => needleBytes.some((needle) => bytes.includes(needle)),
    classNames: (content, onlyIfStrings) =>
      content.replace(/[\w$\x80-\xff]+(?:\.[\w$\x80-\xff]+)+/g, (word) =>
        onlyIfStrings && !allowsStrings(word) ? word : className(word),
      ),
    path(name) {
      if (!name.startsWith('META-INF/')) return files.has(name) ? move(name) : name;
      if (name.startsWith(SERVICES)) return SERVICES + className(name.slice(SERVICES.length));
      const base = parseVersioned(name)?.base;
      if (base !== undefined) return files.has(base) ? name.slice(0, -base.length) + move(base) : name;
      return netty
        ? name.replace(NETTY_LIBRARY, (_, folder: string, library: string) => folder + netty + library)
        : name;
    },
  };
}
