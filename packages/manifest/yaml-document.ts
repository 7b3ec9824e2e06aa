import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  Scalar,
  visit,
  type Document,
} from 'yaml';
import { errorMessage, JobpackError, type Code, type Diagnostic, type Location } from '../diagnostics';

export type KeyPath = readonly PropertyKey[];

export interface YamlDocument {
  /** Every scalar is a string, as typed. A key with no value has `undefined`. */
  data: unknown;
  locate(path: KeyPath, part?: 'key' | 'value'): Location;
  /** The line of the file that a location is on, for a diagnostic to quote. */
  lineAt(location: Location): string;
}

const MAX_CHARACTERS = 8_000_000;
const MAX_ALIAS_EXPANSION = 1000;

const HINTS: Record<string, string> = {
  TAB_AS_INDENT: 'indent with spaces; YAML does not allow tabs there',
  DUPLICATE_KEY: 'keep one of the two keys, and move the other one’s entries into it',
  MULTIPLE_DOCS: 'remove the `---` line',
  BAD_INDENT: 'line the entry up with the others of its list or map',
};
const NO_BREAK_SPACE_HINT =
  'the file has no-break spaces, as text copied from a web page does: replace them with plain ones';
const QUOTING_HINT = 'check the indentation, and quote a value that holds `: ` or starts with one of * & ! % @ [ {';

export function parseYaml(text: string, file: string, code: Code): YamlDocument {
  const lineCounter = new LineCounter();
  const lines = text.split('\n');
  const locationOf = (offset: number): Location => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  // A quoted line may be a repository's URL.
  const lineAt = ({ line = 1 }: Location): string =>
    (lines[line - 1] ?? '')
      .trim()
      .replace(/\/\/\S*@/, '//')
      .replace(/(\/\/\S*)\?\S*/, '$1')
      .slice(0, 200);
  const fault = (message: string, offset: number, hint: string): Diagnostic => {
    const location = locationOf(offset);
    return { code, message, details: [{ location, text: lineAt(location) }], hint };
  };

  if (text.length > MAX_CHARACTERS) {
    throw new JobpackError([{ code, message: `${file} is over 8 MB`, hint: 'check that it is the right file' }]);
  }
  // The failsafe schema has no numbers, so 3.10 stays 3.10.
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  });
  // What follows a syntax error is mostly its echo, so only independent faults are added to the first.
  const faults = document.errors
    .filter((error, index) => index === 0 || error.code === 'DUPLICATE_KEY')
    .map((error) =>
      fault(
        error.code === 'DUPLICATE_KEY' ? 'A key is repeated' : error.message.replace(/; please use .*/, ''),
        error.pos[0],
        HINTS[error.code] ?? (/:\u00a0|^ *\u00a0/m.test(text) ? NO_BREAK_SPACE_HINT : QUOTING_HINT),
      ),
    );
  if (faults.length > 0) throw new JobpackError(faults);

  visit(document, {
    Pair(_, pair) {
      if (isBlank(pair.value)) pair.value = new Scalar(undefined);
    },
    Alias(_, alias) {
      if (alias.resolve(document)) return;
      faults.push(
        fault('YAML reads a value that starts with * as an alias', alias.range?.[0] ?? 0, 'put it in quotes'),
      );
    },
    Scalar(_, scalar) {
      if (!String(scalar.value).includes('\ufffd')) return;
      faults.push(fault('A value is not valid UTF-8', scalar.range?.[0] ?? 0, 'save the file as UTF-8'));
    },
  });
  if (faults.length > 0) throw new JobpackError(faults);

  try {
    const data: unknown = isBlank(document.contents) ? {} : document.toJS({ maxAliasCount: MAX_ALIAS_EXPANSION });
    return { data, lineAt, locate: (path, part = 'value') => locationOf(offsetOf(document, path, part)) };
  } catch (error) {
    throw new JobpackError([fault(errorMessage(error), 0, 'write the values out, with fewer aliases')]);
  }
}

function isBlank(node: unknown): boolean {
  return node === null || (isScalar(node) && node.type === 'PLAIN' && /^(|~|null)$/.test(node.source ?? ''));
}

/** Follows a path as far as it exists, so that a missing key is reported at the map that lacks it. */
function offsetOf(document: Document, path: KeyPath, part: 'key' | 'value'): number {
  let node: unknown = document.contents;
  for (const [index, step] of path.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    // One value may stand for a list of one.
    if (step === 0 && !isSeq(node)) continue;
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const child = isSeq(node) ? node.items[Number(step)] : pair?.[index === path.length - 1 ? part : 'value'];
    if (!isNode(child)) break;
    node = child;
  }
  return (isNode(node) && node.range?.[0]) || 0;
}
