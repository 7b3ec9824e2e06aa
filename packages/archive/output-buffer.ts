import * as fs from 'node:fs';

const CAPACITY = 1024 * 1024;

/** Gathers small writes into large ones: a jar has tens of thousands of entries of a few hundred bytes. */
export class OutputBuffer {
  readonly bytes: Buffer = Buffer.allocUnsafe(CAPACITY);
  readonly view: DataView = new DataView(this.bytes.buffer, this.bytes.byteOffset, CAPACITY);
  private used = 0;
  private flushed = 0;

  constructor(private readonly descriptor: number) {}

  get position(): number {
    return this.flushed + this.used;
  }

  /** Claims the next `length` bytes for the caller to fill, and returns their index in `bytes`. */
  reserve(length: number): number {
    if (this.used + length > CAPACITY) this.flush();
    this.used += length;
    return this.used - length;
  }

  write(data: Uint8Array): void {
    if (data.length < CAPACITY / 2) return this.bytes.set(data, this.reserve(data.length));
    this.flush();
    this.writeThrough(data);
  }

  flush(): void {
    this.writeThrough(this.bytes.subarray(0, this.used));
    this.used = 0;
  }

  private writeThrough(data: Uint8Array): void {
    fs.writeFileSync(this.descriptor, data);
    this.flushed += data.length;
  }
}
