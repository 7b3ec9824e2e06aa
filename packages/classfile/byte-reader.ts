import { fail } from '../diagnostics';

/** A cursor over a class file, which turns running off its end into a diagnostic. */
export class ByteReader {
  constructor(
    readonly bytes: Buffer,
    readonly label: string,
    public position = 0,
  ) {}

  u1(): number {
    return this.bytes.readUInt8(this.skip(1));
  }

  u2(): number {
    return this.bytes.readUInt16BE(this.skip(2));
  }

  u4(): number {
    return this.bytes.readUInt32BE(this.skip(4));
  }

  /** Returns the position before the skip. */
  skip(length: number): number {
    const start = this.position;
    if (start + length > this.bytes.length) this.damaged('it ends too early');
    this.position += length;
    return start;
  }

  /** Reads a two-byte count, then that many items. */
  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    for (let count = this.u2(); count > 0; count--) items.push(readItem());
    return items;
  }

  damaged(reason: string): never {
    return fail({
      code: 'class-invalid',
      message: `${this.label} is damaged: ${reason}`,
      hint: 'use another version of the jar that holds it',
    });
  }
}
