import * as fs from 'node:fs';
import * as path from 'node:path';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { run } from '../../testing/commands';
import { temporaryFolder } from '../../testing/folders';
import { jarFile, zipBytes } from '../../testing/java';
import { faultOf } from '../../testing/projects';
import { JobpackError } from '../diagnostics';
import { hashOf } from '../system';
import { openZip, writeZip } from '.';

const folder = temporaryFolder();
const [input, output] = [path.join(folder, 'in.zip'), path.join(folder, 'out.zip')];

const segment = fc.stringMatching(/^[a-zé漢$][\w é.-]{0,8}$/);
const content = fc.oneof(
  fc.uint8Array({ maxLength: 300 }),
  fc.string().map((text) => Buffer.from(text.repeat(50))),
);
const archives = fc.dictionary(
  fc.array(segment, { minLength: 1, maxLength: 4 }).map((parts) => `${parts.join('/')}~`),
  content,
  { noNullPrototype: true },
);

const copyOf = (file) => openZip(file).entries.map((entry) => ({ name: entry.name, content: entry }));
const filesOf = (file) => Object.entries(unzipSync(fs.readFileSync(file))).filter(([name]) => !name.endsWith('/'));
const asBuffers = (entries) => entries.map(([name, bytes]) => [name, Buffer.from(bytes)]);

it('writes what another library reads back, whether the bytes are new or copied', () => {
  fc.assert(
    fc.property(archives, fc.uint8Array({ maxLength: 50 }), (files, prefix) => {
      writeZip(
        output,
        Object.entries(files).map(([name, bytes]) => ({ name, content: { kind: 'bytes', bytes } })),
      );
      expect(asBuffers(filesOf(output))).toEqual(asBuffers(Object.entries(files)));
      fs.writeFileSync(input, Buffer.concat([prefix, zipBytes(files)]));
      writeZip(output, copyOf(input));
      expect(asBuffers(filesOf(output))).toEqual(asBuffers(Object.entries(files)));
    }),
  );
});

it('gives a result or a diagnostic for a mutated zip, and never crashes', () => {
  const original = zipBytes({ 'a/one.txt': 'one '.repeat(100), 'two.bin': 'x', 'a/three.txt': 'three '.repeat(9) });
  const edits = fc.array(fc.tuple(fc.nat(original.length - 1), fc.constantFrom(0, 1, 0x7f, 0xff)), { maxLength: 6 });
  fc.assert(
    fc.property(edits, fc.nat(3), (changes, cut) => {
      const bytes = Buffer.from(original);
      for (const [at, value] of changes) bytes[at] = value;
      fs.writeFileSync(input, bytes.subarray(0, cut === 0 ? changes[0]?.[0] : undefined));
      try {
        const zip = openZip(input);
        for (const entry of zip.entries) expect(zip.read(entry)).toHaveLength(entry.size);
        writeZip(
          output,
          zip.entries.map((entry) => ({ name: entry.name, content: entry })),
        );
        zip.close();
      } catch (error) {
        if (!(error instanceof JobpackError)) throw error;
      }
    }),
    { numRuns: 1500 },
  );
});

it('copies entries that have data descriptors and zip64 fields, and drops both', () => {
  const script = `
import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, 'w', zipfile.ZIP_DEFLATED) as z:
    z.comment = b'PK\\x05\\x06' + bytes(30)
    with z.open('big.txt', 'w', force_zip64=True) as f: f.write(b'big' * 2_000_000)
    z.writestr('stored.txt', 'stored', zipfile.ZIP_STORED)`;
  run('sh', ['-c', 'python3 -c "$0" | cat > "$1"', script, input]);
  writeZip(output, copyOf(input));
  expect(run('unzip', ['-p', output, 'stored.txt'])).toBe('stored');
  expect(run('unzip', ['-t', output])).toContain('No errors');
  expect(
    run('zipinfo', ['-v', output])
      .match(/extended local header: +\w+|extra field: +\d+/g)!
      .join(),
  ).not.toMatch(/yes|[1-9]/);
});

it('copies an entry that is larger than its buffers', () => {
  const noise = Buffer.concat(Array.from({ length: 100_000 }, (_, index) => Buffer.from(hashOf(String(index)), 'hex')));
  writeZip(output, copyOf(jarFile({ before: 'a', noise, after: 'b' })));
  expect(Buffer.from(unzipSync(fs.readFileSync(output)).noise).equals(noise)).toBe(true);
});

it('adds each parent folder once, before its files', () => {
  writeZip(output, copyOf(jarFile({ 'a/b/c.txt': '', 'a/d.txt': '' })));
  expect(openZip(output).entries.map(({ name }) => name)).toEqual(['a/', 'a/b/', 'a/b/c.txt', 'a/d.txt']);
});

it.each(['../up.txt', 'a/../../up.txt', '/etc/x', 'a\\..\\x'])('refuses the name %s', (name) => {
  expect(faultOf(() => openZip(jarFile({ [name]: 'x' }), 'lib:1'))).toContain(
    `lib:1 is damaged: the name ${name} points outside`,
  );
});
