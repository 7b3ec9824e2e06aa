import * as fs from 'node:fs';

export const MANIFEST_NAME = 'META-INF/MANIFEST.MF';

const OPENING = 'Manifest-Version: 1.0\r\nCreated-By: jobpack\r\n';
const MAX_LINE_BYTES = 72;

export function writeManifest(attributes: Record<string, string>): Buffer {
  const lines = Object.entries(attributes).map(([name, value]) => fold(`${name}: ${value}`));
  return Buffer.from(`${OPENING}${lines.join('')}\r\n`);
}

/** Breaks between characters, since not every reader joins lines before it decodes them. */
function fold(line: string): string {
  let folded = '';
  let used = 0;
  for (const character of line) {
    const length = Buffer.byteLength(character);
    if (used + length > MAX_LINE_BYTES) [folded, used] = [`${folded}\r\n `, 1];
    folded += character;
    used += length;
  }
  return `${folded}\r\n`;
}

/** The attributes of a manifest's first section, by lower-case name. */
export function readMainAttributes(bytes: Buffer): Map<string, string> {
  // The JDK's writer may break a line inside a character, so lines are joined as bytes.
  const section = /^(?:.+(?:\r\n|\r|\n))*/.exec(bytes.toString('latin1', 0, 1 << 20))?.[0] ?? '';
  const lines = Buffer.from(section.replace(/(\r\n|\r|\n) /g, ''), 'latin1')
    .toString()
    .split(/\r\n|\r|\n/);
  const attributes = lines.map((line) => /^([^:]+): (.*)$/s.exec(line) ?? []);
  return new Map(attributes.flatMap(([, name, value = '']) => (name ? [[name.toLowerCase(), value]] : [])));
}

/** Our manifest is stored uncompressed at the start of the jar, so its first bytes tell. */
export function isWrittenByJobpack(jar: string): boolean {
  const head = Buffer.alloc(256);
  const descriptor = fs.openSync(jar, 'r');
  try {
    return head.subarray(0, fs.readSync(descriptor, head)).includes(OPENING);
  } finally {
    fs.closeSync(descriptor);
  }
}
