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

/** As the JDK has it: in the first section, on one unbroken line that has an end. */
export function isMultiRelease(manifest: Buffer): boolean {
  const [mainSection = ''] = manifest
    .toString('latin1')
    .replace(/\r\n?/g, '\n')
    .split(/(?<=\n)\n/, 1);
  return /^multi-release: true\n/im.test(mainSection);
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
