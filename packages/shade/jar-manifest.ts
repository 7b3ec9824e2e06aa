import { readFileHead } from '../system';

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
  const [mainSection = ''] = manifest.toString('latin1').split(/(?<=\n)\r?\n|(?<=\r)\r/, 1);
  return /^multi-release: true[\r\n]/im.test(mainSection);
}

export function isWrittenByJobpack(jar: string): boolean {
  return readStart(jar, 256).includes(OPENING);
}

/** Of a jar that we wrote. Relocation may have made it another than the project's `main`. */
export function mainClassOf(jar: string): string {
  return /^Main-Class: (.*)/m.exec(readStart(jar, 4096).replaceAll('\r\n ', ''))?.[1] ?? '';
}

/** Our manifest is stored uncompressed at the start of the jar. */
function readStart(jar: string, length: number): string {
  return readFileHead(jar, length).toString();
}
