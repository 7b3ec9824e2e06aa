import { isUtf8 } from 'node:buffer';
import {
  CENTRAL_HEADER,
  DEFLATED,
  END_RECORD,
  LOCAL_HEADER,
  MAX_16,
  MAX_32,
  STORED,
  UNIX_HOST,
  ZIP64_END_RECORD,
  ZIP64_FIELD,
  ZIP64_LOCATOR,
} from './format';
import type { ZipEntry, ZipFile } from './zip-file';

interface Directory {
  start: number;
  size: number;
  /** The length of what precedes the zip data, such as a launch script. Stated offsets leave it out. */
  shift: number;
}

/** Room for about two million entries. */
const MAX_DIRECTORY_BYTES = 256 * 1024 * 1024;
const ESCAPES_ROOT = /^[/\\]|(?:^|[/\\])\.\.(?:[/\\]|$)/;

export function readCentralDirectory(zip: ZipFile): ZipEntry[] {
  const directory = findDirectory(zip);
  if (directory.size > MAX_DIRECTORY_BYTES) zip.damaged('its directory is over 256 MiB');
  const bytes = zip.readInto(Buffer.allocUnsafe(directory.size), directory.start);
  const entries: ZipEntry[] = [];
  // The stated count is not used: old tools let it wrap at 65,536, and the JDK accepts that.
  for (let at = 0; at < bytes.length;) {
    if (at + CENTRAL_HEADER.size > bytes.length || bytes.readUInt32LE(at) !== CENTRAL_HEADER.signature) {
      zip.damaged('its directory is corrupt');
    }
    const nameEnd = at + CENTRAL_HEADER.size + bytes.readUInt16LE(at + 28);
    const extraEnd = nameEnd + bytes.readUInt16LE(at + 30);
    if (extraEnd > bytes.length) zip.damaged('its directory is corrupt');
    entries.push(readEntry(zip, bytes, at, nameEnd, extraEnd, directory.shift));
    at = extraEnd + bytes.readUInt16LE(at + 32);
  }
  rejectOverlaps(zip, entries, directory.start);
  return entries;
}

function findDirectory(zip: ZipFile): Directory {
  const tailStart = Math.max(0, zip.size - END_RECORD.size - MAX_16);
  const tail = zip.readInto(Buffer.allocUnsafe(zip.size - tailStart), tailStart);
  for (let at = tail.length - END_RECORD.size; at >= 0; at--) {
    if (tail.readUInt32LE(at) !== END_RECORD.signature) continue;
    const directory =
      readZip64Directory(zip, tailStart + at) ??
      directoryBefore(tailStart + at, tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16));
    if (directory.shift < 0) continue;
    // The signature may be part of a comment, so a real directory has to stand behind it.
    const endsFile = at + END_RECORD.size + tail.readUInt16LE(at + 20) === tail.length;
    if (directory.size === 0 ? endsFile : signatureAt(zip, directory.start) === CENTRAL_HEADER.signature) {
      return directory;
    }
  }
  return zip.damaged('it is cut short, or is not a zip file');
}

function readZip64Directory(zip: ZipFile, endRecord: number): Directory | undefined {
  const locator = endRecord - ZIP64_LOCATOR.size;
  const position = locator - ZIP64_END_RECORD.size;
  if (position < 0 || signatureAt(zip, locator) !== ZIP64_LOCATOR.signature) return undefined;
  const record = zip.readInto(Buffer.allocUnsafe(ZIP64_END_RECORD.size), position);
  if (record.readUInt32LE(0) !== ZIP64_END_RECORD.signature) return undefined;
  return directoryBefore(position, Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48)));
}

function directoryBefore(end: number, size: number, statedOffset: number): Directory {
  return { start: end - size, size, shift: end - size - statedOffset };
}

function signatureAt(zip: ZipFile, position: number): number {
  return zip.readInto(Buffer.allocUnsafe(4), position).readUInt32LE(0);
}

function readEntry(
  zip: ZipFile,
  bytes: Buffer,
  at: number,
  nameEnd: number,
  extraEnd: number,
  shift: number,
): ZipEntry {
  const name = bytes.toString('utf8', at + CENTRAL_HEADER.size, nameEnd);
  const entry: ZipEntry = {
    kind: 'zip',
    zip,
    name,
    method: bytes.readUInt16LE(at + 10),
    crc32: bytes.readUInt32LE(at + 16),
    compressedSize: bytes.readUInt32LE(at + 20),
    size: bytes.readUInt32LE(at + 24),
    headerOffset: bytes.readUInt32LE(at + 42),
    mode: bytes[at + 5] === UNIX_HOST ? bytes.readUInt16LE(at + 40) : 0,
  };
  if (entry.size === MAX_32 || entry.compressedSize === MAX_32 || entry.headerOffset === MAX_32) {
    applyZip64Field(entry, bytes.subarray(nameEnd, extraEnd));
  }
  entry.headerOffset += shift;

  if (name.includes('\ufffd') && !isUtf8(bytes.subarray(at + CENTRAL_HEADER.size, nameEnd))) {
    zip.damaged(`the name ${name} is not UTF-8`);
  }
  // Some tools write a lone `/` for the root folder.
  if (name !== '/' && ESCAPES_ROOT.test(name)) zip.damaged(`the name ${name} points outside the archive`);
  if (bytes.readUInt16LE(at + 8) & 1) zip.damaged(`${name} is encrypted`);
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    zip.damaged(`${name} uses compression method ${entry.method}, which Java cannot read`);
  }
  if (entry.method === STORED && entry.size !== entry.compressedSize) zip.damaged(`${name} is not of its stated size`);
  return entry;
}

function applyZip64Field(entry: ZipEntry, extra: Buffer): void {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== ZIP64_FIELD) at += 4 + extra.readUInt16LE(at + 2);
  at += 4;
  for (const field of ['size', 'compressedSize', 'headerOffset'] as const) {
    if (entry[field] !== MAX_32) continue;
    if (at + 8 > extra.length) entry.zip.damaged(`${entry.name} lacks its zip64 field`);
    entry[field] = Number(extra.readBigUInt64LE(at));
    at += 8;
  }
}

/** Entries that share bytes would let a small file fill the disk when they are copied. */
function rejectOverlaps(zip: ZipFile, entries: ZipEntry[], directoryStart: number): void {
  let end = 0;
  for (const entry of entries.toSorted((left, right) => left.headerOffset - right.headerOffset)) {
    if (entry.headerOffset < end) zip.damaged(`${entry.name} overlaps another entry`);
    end = entry.headerOffset + LOCAL_HEADER.size + entry.compressedSize;
    if (end > directoryStart) zip.damaged(`${entry.name} runs past the end of the data`);
  }
}
