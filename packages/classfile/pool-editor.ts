import type { ByteReader } from './byte-reader';
import { TAG, type ConstantPool } from './constant-pool';

const POOL_START = 10;
const MAX_U2 = 0xffff;

export function u2(...values: number[]): number[] {
  return values.flatMap((value) => [(value >> 8) & 0xff, value & 0xff]);
}

export function u4(value: number): number[] {
  return u2(value >>> 16, value);
}

/** Changes and adds constants without moving an index, so bytecode and stack maps stay valid as they are. */
export class PoolEditor {
  private readonly replaced = new Map<number, string>();
  private readonly added: Buffer[] = [];

  constructor(
    private readonly reader: ByteReader,
    private readonly pool: ConstantPool,
    private readonly poolEnd: number,
  ) {}

  get changed(): boolean {
    return this.replaced.size + this.added.length > 0;
  }

  currentText(index: number): string {
    return this.replaced.get(index) ?? this.pool.text(index);
  }

  replaceText(index: number, text: string): void {
    this.replaced.set(index, text);
  }

  addText(text: string): number {
    return this.add(TAG.utf8, this.encode(text));
  }

  add(tag: number, body: Iterable<number>): number {
    const index = this.pool.tags.length + this.added.push(Buffer.from([tag, ...body])) - 1;
    return index < MAX_U2 ? index : this.reader.damaged('relocated, it would have too many constants');
  }

  /** The class file up to the end of its new pool. */
  toBytes(): Buffer[] {
    const { bytes } = this.reader;
    const parts = [bytes.subarray(0, POOL_START - 2), Buffer.from(u2(this.pool.tags.length + this.added.length))];
    let copied = POOL_START;
    for (const [index, text] of [...this.replaced].sort(([left], [right]) => left - right)) {
      const offset = this.pool.offsetOf(index, TAG.utf8);
      parts.push(bytes.subarray(copied, offset), this.encode(text));
      copied = offset + 2 + bytes.readUInt16BE(offset);
    }
    return [...parts, bytes.subarray(copied, this.poolEnd), ...this.added];
  }

  /** With its length, in modified UTF-8. */
  private encode(text: string): Buffer {
    const bytes = text.replace(/[^ -\x7f]/g, (character) => {
      const unit = character.charCodeAt(0);
      if (unit > 0 && unit < 0x80) return character;
      const tail = 0x80 | (unit & 0x3f);
      return unit < 0x800
        ? String.fromCharCode(0xc0 | (unit >> 6), tail)
        : String.fromCharCode(0xe0 | (unit >> 12), 0x80 | ((unit >> 6) & 0x3f), tail);
    });
    if (bytes.length > MAX_U2) this.reader.damaged('relocated, one of its constants would be too long');
    return Buffer.from(String.fromCharCode(...u2(bytes.length)) + bytes, 'latin1');
  }
}
