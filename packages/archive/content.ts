import * as fs from 'node:fs';
import type { ZipEntry } from './zip-file';

/** Where an entry's bytes are. Planning passes these around; nothing is read until it has to be. */
export type Content = ZipEntry | { kind: 'bytes'; bytes: Uint8Array } | { kind: 'file'; path: string };

export function readContent(content: Content): Buffer {
  if (content.kind === 'zip') return content.zip.read(content);
  if (content.kind === 'file') return fs.readFileSync(content.path);
  return Buffer.from(content.bytes.buffer, content.bytes.byteOffset, content.bytes.length);
}

/** The bytes that the content takes where it is now: compressed, if it is in a zip. */
export function contentSize(content: Content): number {
  if (content.kind === 'zip') return content.compressedSize;
  return content.kind === 'file' ? fs.statSync(content.path).size : content.bytes.length;
}
