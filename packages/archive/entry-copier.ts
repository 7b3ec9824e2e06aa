import { LOCAL_HEADER } from './format';
import type { OutputBuffer } from './output-buffer';
import type { ZipEntry, ZipFile } from './zip-file';

const WINDOW_BYTES = 1024 * 1024;
/** After a jump, the next entry is probably elsewhere again, so a full window would be read for nothing. */
const JUMP_BYTES = 16 * 1024;

/** Copies compressed bytes through one window, so that a zip whose entries come in order is read once, in large pieces. */
export class EntryCopier {
  private readonly window = Buffer.allocUnsafe(WINDOW_BYTES);
  private zip: ZipFile | undefined;
  private start = 0;
  private end = 0;

  copy(entry: ZipEntry, output: OutputBuffer): void {
    this.cover(entry.zip, entry.headerOffset, LOCAL_HEADER.size);
    let position = entry.zip.dataOffset(entry, this.window, entry.headerOffset - this.start);
    const dataEnd = position + entry.compressedSize;
    while (position < dataEnd) {
      this.cover(entry.zip, position, 1);
      const stop = Math.min(dataEnd, this.end);
      output.write(new Uint8Array(this.window.buffer, this.window.byteOffset + position - this.start, stop - position));
      position = stop;
    }
  }

  close(): void {
    this.zip?.close();
  }

  private cover(zip: ZipFile, position: number, length: number): void {
    const sameZip = zip === this.zip;
    if (sameZip && position >= this.start && position + length <= this.end) return;
    const follows = sameZip && position >= this.start && position <= this.end + JUMP_BYTES;
    if (!sameZip) this.close();
    const wanted = Math.max(length, Math.min(follows ? WINDOW_BYTES : JUMP_BYTES, zip.size - position));
    zip.readInto(this.window.subarray(0, wanted), position);
    [this.zip, this.start, this.end] = [zip, position, position + wanted];
  }
}
