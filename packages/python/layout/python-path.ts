import * as path from 'node:path';
import { openZip, readContent, type Content, type PlannedEntry } from '../../archive';
import type { Finding } from '../../diagnostics';

/** Something whose modules are to be importable. */
export type PathSource =
  { kind: 'files'; label: string; folder: string; names: string[] } | { kind: 'zip'; label: string; path: string };

interface Placed extends PlannedEntry {
  source: PathSource;
}

/** Installing a wheel is moving its entries: these two folders join the root, and the rest of `.data` is not code. */
const DATA_FOLDER = /^[^/]+\.data\/(?:(?:purelib|platlib)\/(.*)|(?:scripts|headers|data)\/.*)$/;
/** These differ from build to build. */
const UNSTABLE = /(^|\/)__pycache__\/|\.dist-info\/(direct_url|uv_cache)\.json$/;

/** One folder tree with all sources laid over each other. As on a Python path, an earlier one wins. */
export function planPythonPath(sources: PathSource[]): { entries: PlannedEntry[]; findings: Finding[] } {
  const placed = new Map<string, Placed>();
  const clashes = new Map<string, Finding>();
  for (const source of sources) {
    for (const [name, content] of filesOf(source)) {
      const earlier = placed.get(name);
      if (!earlier) placed.set(name, { name, content, source });
      else if (matters(name) && !readContent(earlier.content).equals(readContent(content))) {
        const key = `${earlier.source.label} ${source.label}`;
        if (!clashes.has(key)) clashes.set(key, explainClash(name, earlier.source, source));
      }
    }
  }
  return { entries: [...placed.values()], findings: [...clashes.values()] };
}

function filesOf(source: PathSource): Map<string, Content> {
  if (source.kind === 'files') {
    return new Map(source.names.map((name) => [name, { kind: 'file', path: path.join(source.folder, name) }]));
  }
  const zip = openZip(source.path, source.label);
  zip.close();
  const files = new Map<string, Content>();
  for (const entry of zip.entries) {
    const data = DATA_FOLDER.exec(entry.name);
    const name = data ? data[1] : entry.name;
    if (name && !name.endsWith('/') && !UNSTABLE.test(name)) files.set(name, entry);
  }
  return files;
}

/** Careless wheels put their tests and documents at the root, where nothing imports them. */
function matters(name: string): boolean {
  return /\.(py|so)$/.test(name) && !/^(tests?|docs?|examples?|benchmarks?|scripts)\//.test(name);
}

function explainClash(name: string, winner: PathSource, loser: PathSource): Finding {
  return {
    code: 'python-module-clash',
    level: 'warn',
    message: `${winner.label} and ${loser.label} both have ${name}`,
    details: [{ text: `the one from ${winner.label} is shipped` }],
    hint: 'rename your module, or depend on only one of the two',
  };
}
