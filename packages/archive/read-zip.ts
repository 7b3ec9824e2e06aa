import * as fs from 'node:fs';
import { constants, inflateRawSync } from 'node:zlib';
import { errorMessage, fail } from '../diagnostics';
import { readCentralDirectory } from './central-directory';
import { LOCAL_HEADER, STORED } from './format';
import type { ZipEntry, ZipFile } from './zip-file';

/** The most that is read into memory, unless it is about as large on disk. Copying an entry has no limit. */
const MAX_INFLATED_BYTES = 64 * 1024 * 1024;
/** Deflate describes its codes in under 300 bytes, so this much input always yields a file's first bytes. */
const HEAD_INPUT_BYTES = 512;

/** Reads a zip's directory, and nothing else until asked. `label` names it in diagnostics. */
export function openZip(file: string, label: string = file): ZipFile {
  let descriptor: number | undefined;

  const zip: ZipFile = {
    label,
    size: fs.statSync(file).size,
    entries: [],
    readInto(target, position) {
      descriptor ??= fs.openSync(file, 'r');
      if (position < 0 || position + target.length > zip.size) zip.damaged('it ends too early');
      for (let filled = 0; filled < target.length;) {
        const count = fs.readSync(descriptor, target, filled, target.length - filled, position + filled);
        if (count === 0) zip.damaged('it ends too early');
        filled += count;
      }
      return target;
    },
    dataOffset(entry, bytes, headerAt) {
      if (bytes.readUInt32LE(headerAt) !== LOCAL_HEADER.signature) zip.damaged(`${entry.name} has no header`);
      // The local name and extra field may differ in length from the directory's.
      const variableLength = bytes.readUInt16LE(headerAt + 26) + bytes.readUInt16LE(headerAt + 28);
      return entry.headerOffset + LOCAL_HEADER.size + variableLength;
    },
    read(entry) {
      if (entry.size > Math.max(MAX_INFLATED_BYTES, entry.compressedSize * 10))
        zip.damaged(`${entry.name} is over 64 MiB`);
      const bytes = inflate(entry, entry.compressedSize, { maxOutputLength: Math.max(entry.size, 1) });
      if (bytes.length !== entry.size) zip.damaged(`${entry.name} is not of its stated size`);
      return bytes;
    },
    readHead(entry, length) {
      const input = Math.min(entry.compressedSize, HEAD_INPUT_BYTES + length);
      const head = inflate(entry, input, { finishFlush: constants.Z_SYNC_FLUSH });
      return (head.length >= length ? head : zip.read(entry)).subarray(0, length);
    },
    close() {
      if (descriptor !== undefined) fs.closeSync(descriptor);
      descriptor = undefined;
    },
    damaged(reason) {
      zip.close();
      return fail({
        code: 'archive-invalid',
        message: `${label} is damaged: ${reason}`,
        details: label === file ? [] : [{ text: file }],
        hint: 'delete the file if it is in the store; if it comes back the same, use another version of it',
      });
    },
  };

  function inflate(entry: ZipEntry, inputLength: number, options: Parameters<typeof inflateRawSync>[1]): Buffer {
    const header = zip.readInto(Buffer.allocUnsafe(LOCAL_HEADER.size), entry.headerOffset);
    const data = zip.readInto(Buffer.allocUnsafe(inputLength), zip.dataOffset(entry, header, 0));
    if (entry.method === STORED) return data;
    try {
      return inflateRawSync(data, { ...options, chunkSize: Math.min(Math.max(entry.size + 1, 64), 1 << 20) });
    } catch (error) {
      return zip.damaged(`${entry.name} does not inflate to its stated size (${errorMessage(error)})`);
    }
  }

  zip.entries = readCentralDirectory(zip);
  return zip;
}
