import * as fs from 'node:fs';
import { crc32 } from 'node:zlib';
import { deflateSync } from 'fflate';
import { readContent, type Content } from './content';
import { EntryCopier } from './entry-copier';
import { DEFLATED, STORED } from './format';
import { writeCentralHeader, writeEndRecords, writeLocalHeader, type EntryHeader } from './headers';
import { OutputBuffer } from './output-buffer';

export interface PlannedEntry {
  /** Ends in `/` for a folder, whose content is not used. */
  name: string;
  content: Content;
  /** Unix type and permission bits. Default: a plain file that everyone can read. */
  mode?: number;
  /** Keeps new content uncompressed. What comes from a zip always stays as it was. */
  stored?: boolean;
}

const [FILE_MODE, FOLDER_MODE] = [0o100644, 0o040755];
const EMPTY = new Uint8Array(0);

/**
 * Writes the entries in order, each after its parent folders, and returns the file's size. Entries of other zips
 * keep their compressed bytes. Every header is new, so the result depends on names, modes and content alone.
 */
export function writeZip(file: string, entries: Iterable<PlannedEntry>): number {
  const descriptor = fs.openSync(file, 'w');
  const output = new OutputBuffer(descriptor);
  const copier = new EntryCopier();
  const headers: EntryHeader[] = [];
  const folders = new Set(['']);

  function begin(
    name: string,
    mode: number,
    data: Pick<EntryHeader, 'method' | 'crc32' | 'compressedSize' | 'size'>,
  ): void {
    const { method, crc32, compressedSize, size } = data;
    const nameLength = Buffer.byteLength(name);
    const header = { name, nameLength, method, crc32, compressedSize, size, mode, offset: output.position };
    headers.push(header);
    writeLocalHeader(output, header);
  }

  function addBytes(name: string, mode: number, bytes: Uint8Array, stored = false): void {
    // zlib's output differs between Node builds; fflate's does not.
    const deflated = stored || bytes.length === 0 ? bytes : deflateSync(bytes, { level: 6 });
    const data = deflated.length < bytes.length ? deflated : bytes;
    const method = data === bytes ? STORED : DEFLATED;
    begin(name, mode, { method, crc32: crc32(bytes), compressedSize: data.length, size: bytes.length });
    output.write(data);
  }

  // Without entries for folders, a class loader finds no resource for a package.
  function addFolder(folder: string): void {
    if (folders.has(folder)) return;
    folders.add(folder);
    addFolder(folder.slice(0, folder.slice(0, -1).lastIndexOf('/') + 1));
    addBytes(folder, FOLDER_MODE, EMPTY);
  }

  try {
    for (const { name, content, mode = FILE_MODE, stored } of entries) {
      addFolder(name.slice(0, name.lastIndexOf('/') + 1));
      if (name.endsWith('/')) continue;
      if (content.kind === 'zip') {
        begin(name, mode, content);
        copier.copy(content, output);
      } else {
        addBytes(name, mode, readContent(content), stored);
      }
    }
    const directoryOffset = output.position;
    for (const header of headers) writeCentralHeader(output, header);
    writeEndRecords(output, headers.length, directoryOffset);
    output.flush();
    return output.position;
  } finally {
    copier.close();
    fs.closeSync(descriptor);
  }
}
