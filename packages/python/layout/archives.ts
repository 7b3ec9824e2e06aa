import * as fs from 'node:fs';
import * as path from 'node:path';
import { writeZip, type PlannedEntry } from '../../archive';
import { collectFaults, fail, formatBytes, type Location } from '../../diagnostics';
import { memoFolder, type Store } from '../../store';
import { copyFile, isInside, toPosix } from '../../system';

export interface ShippedArchive {
  /** Absolute: a folder, or a ready archive. */
  source: string;
  /** Its name in the output. */
  file: string;
  /** The folder that it is unpacked to. */
  as: string;
  location: Location;
}

interface Item {
  name: string;
  stats: fs.Stats;
}

const [EXECUTABLE_MODE, LINK_MODE] = [0o100755, 0o120777];
/** Flink holds an archive in one Java array. */
const MAX_ARCHIVE_BYTES = 2 ** 31 - 1;
/** A smaller folder is zipped again faster than a stored copy is worth keeping. */
const STORE_FROM_BYTES = 4_000_000;

/** Copies a ready archive. A folder is zipped with its executable bits, its relative links and its empty folders. */
export async function writeArchive(archive: ShippedArchive, target: string, store: Store): Promise<void> {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  if (fs.statSync(archive.source).isDirectory()) await zipFolder(archive, target, store);
  else copyFile(archive.source, target);
  const { size } = fs.statSync(target);
  if (size > MAX_ARCHIVE_BYTES) {
    fail({
      code: 'archive-unshippable',
      message: `The archive ${archive.as} is ${formatBytes(size)}, and the engine takes at most 2 GB`,
      details: [{ location: archive.location, text: '' }],
      hint: 'split it, or have the job fetch it from shared storage',
    });
  }
}

async function zipFolder(archive: ShippedArchive, target: string, store: Store): Promise<void> {
  const items = listItems(archive.source, '');
  const entries = collectFaults(items.map((item) => () => toEntry(archive, item)));
  if (items.reduce((total, { stats }) => total + stats.size, 0) < STORE_FROM_BYTES)
    return void writeZip(target, entries);
  const key = JSON.stringify([
    archive.source,
    items.map(({ name, stats }) => [name, stats.size, stats.mtimeMs, stats.ctimeMs]),
  ]);
  const stored = await memoFolder(
    store,
    'archives',
    key,
    (folder) => void writeZip(path.join(folder, 'archive.zip'), entries),
  );
  copyFile(path.join(stored, 'archive.zip'), target);
}

function listItems(root: string, prefix: string): Item[] {
  return fs
    .readdirSync(path.join(root, prefix))
    .filter((name) => name !== '__pycache__' && name !== '.DS_Store')
    .sort()
    .flatMap((child) => {
      const stats = fs.lstatSync(path.join(root, prefix, child));
      const name = prefix + child;
      if (!stats.isDirectory()) return stats.isFile() || stats.isSymbolicLink() ? [{ name, stats }] : [];
      const inside = listItems(root, `${name}/`);
      return inside.length > 0 ? inside : [{ name: `${name}/`, stats }];
    });
}

/** Of a mode only the executable bit counts, since the rest follows the umask of whoever checked the file out. */
function toEntry(archive: ShippedArchive, { name, stats }: Item): PlannedEntry {
  const file = path.join(archive.source, name);
  if (!stats.isSymbolicLink())
    return { name, content: { kind: 'file', path: file }, mode: stats.mode & 0o100 ? EXECUTABLE_MODE : undefined };
  const written = fs.readlinkSync(file);
  const destination = path.resolve(path.dirname(file), written);
  if (!isInside(archive.source, destination)) {
    fail({
      code: 'archive-unshippable',
      message: `${name} in the archive ${archive.as} is a link to ${written}, which a worker will not have`,
      details: [{ location: archive.location, text: '' }],
      hint: 'replace the link with a copy; for a Python environment, use conda-pack, or a venv made with --copies',
    });
  }
  const relative = path.isAbsolute(written) ? path.relative(path.dirname(file), destination) : written;
  return { name, content: { kind: 'bytes', bytes: Buffer.from(toPosix(relative)) }, mode: LINK_MODE, stored: true };
}
