import type { ByteReader } from './byte-reader';

/** JVM specification, table 4.4-B. */
export const TAG = {
  utf8: 1,
  integer: 3,
  float: 4,
  long: 5,
  double: 6,
  class: 7,
  string: 8,
  field: 9,
  method: 10,
  interfaceMethod: 11,
  nameAndType: 12,
  methodHandle: 15,
  methodType: 16,
  dynamic: 17,
  invokeDynamic: 18,
  module: 19,
  package: 20,
} as const;

/** The length of each kind of entry after its tag, indexed by tag. Utf8 entries state their own. */
const BODY_LENGTHS = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];

/** An index of where the entries are. Text is decoded only when asked for. */
export class ConstantPool {
  readonly tags: Uint8Array;
  /** Where each entry's body starts, just past its tag. */
  readonly offsets: Uint32Array;

  constructor(private readonly reader: ByteReader) {
    const count = reader.u2();
    this.tags = new Uint8Array(count);
    this.offsets = new Uint32Array(count);
    for (let index = 1; index < count; index++) {
      const tag = reader.u1();
      this.tags[index] = tag;
      this.offsets[index] = reader.position;
      reader.skip(tag === TAG.utf8 ? reader.u2() : BODY_LENGTHS[tag] || reader.damaged(`unknown constant tag ${tag}`));
      if (tag === TAG.long || tag === TAG.double) index++;
    }
  }

  offsetOf(index: number, tag: number): number {
    const offset = this.offsets[index];
    return offset !== undefined && this.tags[index] === tag
      ? offset
      : this.reader.damaged(`constant ${index} is of the wrong kind`);
  }

  /** The text of a Utf8 entry. */
  text(index: number): string {
    const offset = this.offsetOf(index, TAG.utf8);
    const { bytes } = this.reader;
    return decodeModifiedUtf8(bytes.toString('latin1', offset + 2, offset + 2 + bytes.readUInt16BE(offset)));
  }

  indexesOf(tag: number): number[] {
    const indexes: number[] = [];
    for (let index = this.tags.indexOf(tag); index >= 0; index = this.tags.indexOf(tag, index + 1)) indexes.push(index);
    return indexes;
  }

  /** A Field, Method or InterfaceMethod entry. */
  member(index: number): { owner: string; name: string; descriptorIndex: number } {
    const { bytes } = this.reader;
    const tag = [TAG.field, TAG.interfaceMethod].find((kind) => kind === this.tags[index]) ?? TAG.method;
    const offset = this.offsetOf(index, tag);
    const signature = this.offsetOf(bytes.readUInt16BE(offset + 2), TAG.nameAndType);
    return {
      owner: this.className(bytes.readUInt16BE(offset)),
      name: this.text(bytes.readUInt16BE(signature)),
      descriptorIndex: bytes.readUInt16BE(signature + 2),
    };
  }

  /** The internal name, such as `java/lang/String`, of a Class entry. */
  className(index: number): string {
    return this.text(this.reader.bytes.readUInt16BE(this.offsetOf(index, TAG.class)));
  }
}

/** Class files encode each UTF-16 unit by itself, and NUL in two bytes, so a UTF-8 decoder would reject them. */
function decodeModifiedUtf8(bytes: string): string {
  return bytes.replace(/[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/g, (sequence) => {
    let unit = sequence.charCodeAt(0) & (sequence.length === 2 ? 0x1f : 0x0f);
    for (let index = 1; index < sequence.length; index++) unit = (unit << 6) | (sequence.charCodeAt(index) & 0x3f);
    return String.fromCharCode(unit);
  });
}
