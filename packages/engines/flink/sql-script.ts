import { fail } from '../../diagnostics';

export type SqlStatement = { line: number } & (
  | { kind: 'set'; key: string; value: string }
  | { kind: 'reset'; key: string }
  /** A `query` has rows to print. */
  | { kind: 'query' | 'command'; text: string }
);

interface Piece {
  /** From its first word to its last, with the comments and hints between them. */
  start: number;
  end: number;
  /** Without comments, for telling what it is. */
  code: string;
}

/** Comments, the three kinds of quotes, a semicolon, or a run of anything else. A doubled quote is two strings. */
const TOKEN =
  /--[^\n]*|\/\/[^\n]*|\/\*[^]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|;|\s+|(\/\*|['"`])|(?:[^-/'"`;\s:]|:\/{0,3})+|[-/]/g;
const QUOTED = /'((?:[^']|'')*)'/.source;

/** Splits a script as Flink's SQL client does. Its API takes one statement at a time, and has no SET. */
export function parseSqlScript(script: string, file: string): SqlStatement[] {
  let [counted, line] = [0, 1];
  const lineAt = (offset: number): number => {
    if (offset < counted) [counted, line] = [0, 1];
    for (; counted < offset; counted++) if (script[counted] === '\n') line++;
    return line;
  };
  const refuse = (message: string, offset: number, hint: string): never => {
    const text = script.slice(offset).split('\n', 1)[0]?.slice(0, 80) ?? '';
    return fail({ code: 'sql-invalid', message, details: [{ location: { file, line: lineAt(offset) }, text }], hint });
  };

  const pieces = splitPieces(script, (offset) =>
    refuse('A quote or a comment is never closed', offset, "close it; a quote inside a string is written ''"),
  );
  const statements: SqlStatement[] = [];
  for (let index = 0; index < pieces.length; index++) {
    const { start, end, code } = pieces[index] as Piece;
    const undecodable = code.includes('\ufffd') ? script.indexOf('\ufffd', start) : -1;
    if (undecodable >= 0) refuse('The script is not valid UTF-8', undecodable, 'save it as UTF-8');
    if (
      /^(BEGIN STATEMENT SET$|(EXECUTE|EXPLAIN|COMPILE)\b.*\bSTATEMENT SET BEGIN\b)/i.test(code.replace(/'[^']*'/g, ''))
    ) {
      const last = pieces.findIndex((piece, position) => position > index && /^END$/i.test(piece.code));
      const closing = pieces[last] ?? refuse('A statement set has no END', start, 'close it with END;');
      // The client's own form is not one that the API knows.
      const text = /^BEGIN/i.test(code)
        ? `EXECUTE STATEMENT SET BEGIN${script.slice(start, end).replace(/[^\n]/g, '')}${script.slice(end, closing.end).replace(/^([^;]*);/, '$1')}`
        : script.slice(start, closing.end);
      statements.push({ line: lineAt(start), kind: kindOf(text), text });
      index = last;
    } else if (/^(RE)?SET\b/i.test(code)) {
      const setting =
        readSetting(code) ??
        refuse('This is no SET or RESET that a job can run', start, "write SET 'key' = 'value'; or RESET 'key';");
      statements.push({ line: lineAt(start), ...setting });
    } else {
      statements.push({ line: lineAt(start), kind: kindOf(code), text: script.slice(start, end) });
    }
  }
  return statements.length > 0
    ? statements
    : refuse('The script has no statement', 0, 'write the SQL that the job is to run');
}

function splitPieces(script: string, unclosed: (offset: number) => never): Piece[] {
  const pieces: Piece[] = [];
  let current: Piece | undefined;
  for (const { 0: token, 1: opener, index } of script.matchAll(TOKEN)) {
    if (opener) unclosed(index);
    if (token === ';') current = undefined;
    else if (!/^(\s|--|\/\/|\/\*)/.test(token)) {
      if (!current) pieces.push((current = { start: index, end: index, code: '' }));
      current.code += index > current.end ? ` ${token}` : token;
      current.end = index + token.length;
    } else if (current && token.startsWith('/*+')) {
      // A hint may be a statement's last word.
      current.end = index + token.length;
    }
  }
  return pieces;
}

function readSetting(
  code: string,
): { kind: 'set'; key: string; value: string } | { kind: 'reset'; key: string } | undefined {
  const unquote = (quoted: string | undefined, bare = ''): string => quoted?.replaceAll("''", "'") ?? bare;
  const set = new RegExp(`^SET ?(?:${QUOTED}|([^\\s=']+)) ?= ?(?:${QUOTED}|([^']+))$`, 'is').exec(code);
  if (set) return { kind: 'set', key: unquote(set[1], set[2]), value: unquote(set[3], set[4]) };
  const reset = new RegExp(`^RESET ?(?:${QUOTED}|([^\\s']*))$`, 'is').exec(code);
  return reset ? { kind: 'reset', key: unquote(reset[1], reset[2]) } : undefined;
}

function kindOf(code: string): 'query' | 'command' {
  return /^(\(|(SELECT|WITH|VALUES|TABLE|SHOW|DESC|DESCRIBE|EXPLAIN|CALL)\b)/i.test(code) ? 'query' : 'command';
}

/** The form that the runner reads: Java properties, in UTF-8. */
export function formatStatements(statements: SqlStatement[], file: string): string {
  const escape = (value: string): string => value.replace(/\\|^[ \t\f]/g, '\\$&').replaceAll('\n', '\\n');
  const fields = statements.flatMap((statement, index) =>
    Object.entries(statement).map(([name, value]) => `${index}.${name}=${escape(String(value))}\n`),
  );
  return `file=${escape(file)}\ncount=${statements.length}\n${fields.join('')}`;
}
