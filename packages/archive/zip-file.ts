export interface ZipEntry {
  kind: 'zip';
  zip: ZipFile;
  /** Ends in `/` for a folder. */
  name: string;
  method: number;
  crc32: number;
  compressedSize: number;
  size: number;
  /** From the start of the file, whatever precedes the zip data. */
  headerOffset: number;
  /** Unix type and permission bits, or 0 where the zip has none. */
  mode: number;
}

export interface ZipFile {
  label: string;
  size: number;
  /** In the directory's order, repeated names included. */
  entries: ZipEntry[];
  read(entry: ZipEntry): Buffer;
  /** An entry's first bytes, without inflating the rest. */
  readHead(entry: ZipEntry, length: number): Buffer;
  /** Fills `target` with the file's own bytes from `position`. */
  readInto(target: Buffer, position: number): Buffer;
  /** Where an entry's data starts, given bytes that hold its local header at `headerAt`. */
  dataOffset(entry: ZipEntry, bytes: Buffer, headerAt: number): number;
  /** Frees the file descriptor. A later read opens the file again. */
  close(): void;
  damaged(reason: string): never;
}
