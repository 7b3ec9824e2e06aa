import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { openZip, writeZip, type PlannedEntry, type ZipEntry, type ZipFile } from '../../archive';
import { copyFile, hashFile } from '../../system';
import type { Wheel } from '../fetch';
import { normalizeName } from '../requirements/requirement';
import { parseWheelName } from '../tags';

/**
 * Writes wheels into `folder`, and returns the hashed requirements that install them with no index. Requirements on
 * the packages in `withheld` are taken out of the wheels: a worker's pip ignores what is installed, so it would
 * otherwise insist on a second copy of each, which would then hide the engine's own.
 */
export function writeWheelhouse(wheels: Wheel[], folder: string, withheld: ReadonlySet<string>): string {
  fs.mkdirSync(folder, { recursive: true });
  const extrasInUse = findExtrasInUse(wheels);
  const isWithheld = (wheel: Wheel, name: string, line: string): boolean =>
    withheld.has(normalizeName(name)) && (!/\bextra\s*==/.test(line) || extrasInUse.has(wheel.locked.name));
  const lines = wheels.map((wheel) => {
    const target = path.join(folder, path.basename(wheel.file));
    const edited = withoutRequirements(wheel, (name, line) => isWithheld(wheel, name, line));
    if (edited) writeZip(target, edited);
    else copyFile(wheel.path, target);
    const sha256 = (!edited && wheel.file === wheel.locked.file && wheel.locked.sha256) || hashFile(target);
    return `${wheel.locked.name}==${parseWheelName(wheel.file)?.version ?? wheel.locked.version} --hash=sha256:${sha256}\n`;
  });
  return `--no-index\n${lines.join('')}`;
}

/** The packages that some wheel asks for with an extra. pip follows the requirements of no other extras. */
function findExtrasInUse(wheels: Wheel[]): Set<string> {
  const requests = wheels.flatMap((wheel) => [
    ...readMetadata(wheel).original.matchAll(/^Requires-Dist: *([\w.-]+) *\[/gim),
  ]);
  return new Set(requests.map(([, name = '']) => normalizeName(name)));
}

function readMetadata(wheel: Wheel): { zip: ZipFile; metadata: ZipEntry; original: string } {
  const zip = openZip(wheel.path, wheel.file);
  const metadata =
    zip.entries.find(({ name }) => /^[^/]+\.dist-info\/METADATA$/.test(name)) ?? zip.damaged('it has no METADATA');
  const original = zip.read(metadata).toString('latin1');
  zip.close();
  return { zip, metadata, original };
}

/** Nothing if the wheel can stay as it is. */
function withoutRequirements(
  wheel: Wheel,
  isWithheld: (name: string, line: string) => boolean,
): PlannedEntry[] | undefined {
  const { zip, metadata, original } = readMetadata(wheel);
  const headersEnd = original.search(/\r?\n\r?\n|$/) + 1;
  const headers = original
    .slice(0, headersEnd)
    .replace(/^Requires-Dist: *([\w.-]+).*\r?\n?/gim, (line, name: string) => (isWithheld(name, line) ? '' : line));
  if (headers.length === Math.min(headersEnd, original.length)) return undefined;

  const bytes = Buffer.from(headers + original.slice(headersEnd), 'latin1');
  const recordLine = `${metadata.name},sha256=${createHash('sha256').update(bytes).digest('base64url')},${bytes.length}`;
  return zip.entries.map((entry) => {
    const planned = { name: entry.name, mode: entry.mode & 0o100 ? 0o100755 : undefined };
    if (entry === metadata) return { ...planned, content: { kind: 'bytes', bytes } };
    if (entry.name !== metadata.name.replace(/METADATA$/, 'RECORD')) return { ...planned, content: entry };
    const record = zip
      .read(entry)
      .toString()
      .replace(/^.*$/gm, (line) => (line.startsWith(`${metadata.name},`) ? recordLine : line));
    return { ...planned, content: { kind: 'bytes', bytes: Buffer.from(record) } };
  });
}
