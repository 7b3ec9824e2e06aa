import type { MergeStrategy } from '../../manifest';
import { LOG4J_PLUGINS, mergePluginCaches } from './log4j-plugins';
import { mergeServices, SERVICE_FILE } from './services';
import { append, distinctLines, distinctTexts, mergeHocon, mergeProperties } from './text';

export interface Merger {
  name: string;
  /** A pure function of the copies, which come in class path order. Absent where one copy is to win. */
  merge?: (copies: Buffer[]) => Buffer;
}

const CHOSEN: Record<MergeStrategy, Merger['merge']> = {
  append,
  lines: distinctLines,
  properties: (copies) => mergeProperties(copies),
  first: undefined,
  fail: undefined,
};

const GROOVY_EXTENSIONS = /^META-INF\/(services|groovy)\/org\.codehaus\.groovy\.runtime\.ExtensionModule$/;

/** Files that their readers gather from every jar of a class path. */
const DEFAULTS: [RegExp, Merger][] = [
  [
    GROOVY_EXTENSIONS,
    { name: 'Groovy extensions', merge: (copies) => mergeProperties(copies, (key) => key.endsWith('Classes')) },
  ],
  [SERVICE_FILE, { name: 'services', merge: mergeServices }],
  [/^reference(-overrides)?\.conf$|^application\.conf$/, { name: 'HOCON', merge: mergeHocon }],
  [new RegExp(`^${LOG4J_PLUGINS}$`), { name: 'Log4j plugins', merge: mergePluginCaches }],
  [
    /^META-INF\/spring(\.|\/.*\.)factories$/,
    { name: 'Spring factories', merge: (copies) => mergeProperties(copies, () => true) },
  ],
  [
    /^META-INF\/spring(\.(handlers|schemas|tooling|components)|-autoconfigure-metadata\.properties)$/,
    { name: 'append', merge: append },
  ],
  [/^META-INF\/spring\/.*\.imports$/, { name: 'lines', merge: distinctLines }],
  [/^META-INF\/io\.netty\.versions\.properties$/, { name: 'properties', merge: CHOSEN.properties }],
  [
    /^(META-INF\/)?([^/]*[-_.])?(LICEN[SC]E|NOTICE|COPYING)S?([-_.][^/]*)?(?<!\.class)$/i,
    { name: 'licences', merge: distinctTexts },
  ],
];

/** How several files of this name become one. With no merger, the first wins, as on a class path. */
export function mergerFor(name: string, chosen: MergeStrategy | undefined): Merger | undefined {
  return chosen ? { name: chosen, merge: CHOSEN[chosen] } : DEFAULTS.find(([pattern]) => pattern.test(name))?.[1];
}
