import fc from 'fast-check';
import { faultOf } from '../../../testing/projects';
import { parseSqlScript } from './sql-script';

const parse = (script) => parseSqlScript(script, 'job.sql');

it('reads SET and RESET in each form', () => {
  expect(parse("SET 'a.b' = 'it''s; -- fine';\nset c=file:///tmp/x y ; -- why\nRESET 'a.b'; RESET")).toEqual([
    { line: 1, kind: 'set', key: 'a.b', value: "it's; -- fine" },
    { line: 2, kind: 'set', key: 'c', value: 'file:///tmp/x y' },
    { line: 3, kind: 'reset', key: 'a.b' },
    { line: 3, kind: 'reset', key: '' },
  ]);
});

it("keeps hints, and gives each statement its first word's line", () => {
  expect(
    parse("/* it's\n a header; */\n-- don't;\nSELECT * FROM t /*+ OPTIONS('a'=';') */ -- end\n;;\nDROP TABLE `a;b`"),
  ).toEqual([
    { line: 4, kind: 'query', text: "SELECT * FROM t /*+ OPTIONS('a'=';') */" },
    { line: 6, kind: 'command', text: 'DROP TABLE `a;b`' },
  ]);
});

it('keeps a statement set whole in both its forms, past the END of a CASE', () => {
  const inserts = 'INSERT INTO a SELECT CASE WHEN x THEN 1 END FROM t;\nINSERT INTO b SELECT 1;\nEND';
  const expected = [
    { line: 1, kind: 'command', text: `EXECUTE STATEMENT SET BEGIN\n${inserts}` },
    expect.objectContaining({ line: 5 }),
  ];
  expect(parse(`EXECUTE STATEMENT SET BEGIN\n${inserts};\nSHOW TABLES;`)).toEqual(expected);
  expect(parse(`begin statement set;\n${inserts};\nSHOW TABLES;`)).toEqual(expected);
});

it.each([
  ["SELECT 1;\nSELECT 'a;\n", 'job.sql:2', 'never closed'],
  ['SELECT 1; /* a', 'job.sql:1', 'never closed'],
  ['\nBEGIN STATEMENT SET;\nINSERT INTO a SELECT 1;', 'job.sql:2', 'has no END'],
  ["SET 'a';", 'job.sql:1', "SET 'key' = 'value'"],
  ["SELECT\n'caf\ufffd'", 'job.sql:2', 'UTF-8'],
  ['-- nothing', 'job.sql:1', 'no statement'],
])('explains %j', (script, place, advice) => {
  for (const part of [place, advice]) expect(faultOf(() => parse(script))).toContain(part);
});

it('splits only at semicolons outside quotes and comments', () => {
  const inner = fc
    .array(fc.constantFrom(';', '--', '/*', 'END', ' ', '\n', 'é', '"', "'", '`'))
    .map((parts) => parts.join(''));
  const quoted = fc
    .tuple(fc.constantFrom("'", '"', '`'), inner)
    .map(([quote, text]) => quote + text.replaceAll(quote, quote + quote) + quote);
  const comment = fc.oneof(
    inner.map((text) => ` /* ${text.replaceAll('*/', '* /')} */ `),
    inner.map((text) => ` -- ${text.replaceAll('\n', '')}\n`),
  );
  const statement = fc
    .array(fc.oneof(quoted, comment, fc.constantFrom(' a - b ', ' 1 / 2 ')))
    .map((parts) => `INSERT ${parts.join('')} x`);
  fc.assert(
    fc.property(fc.array(fc.tuple(comment, statement), { minLength: 1 }), (pairs) => {
      expect(parse(pairs.map((pair) => pair.join('')).join(';')).map(({ text }) => text)).toEqual(
        pairs.map(([, text]) => text),
      );
    }),
  );
});
