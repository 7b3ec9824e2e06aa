import { ByteReader } from './byte-reader';
import { ConstantPool, TAG } from './constant-pool';

export const ACCESS = { public: 0x0001, private: 0x0002, static: 0x0008, native: 0x0100 } as const;

export interface Member {
  access: number;
  name: string;
  descriptor: string;
}

/** Names are in internal form, such as `java/lang/String`. */
export interface ClassFile {
  access: number;
  name: string;
  superName: string | undefined;
  interfaces: string[];
  fields: Member[];
  methods: Member[];
}

const MAGIC = 0xcafebabe;
/** Java 8 writes version 52, and each release since has added one. */
const RELEASE_OFFSET = 44;

/** The oldest Java that loads a class, from its first eight bytes. Nothing if they are not a class file's. */
export function javaReleaseOf(head: Buffer): number | undefined {
  return head.length >= 8 && head.readUInt32BE(0) === MAGIC ? head.readUInt16BE(6) - RELEASE_OFFSET : undefined;
}

/** Reads any version of class file: the parts used here have not changed since Java 1. */
export function openClass(bytes: Buffer, label: string): { reader: ByteReader; pool: ConstantPool } {
  const reader = new ByteReader(bytes, label);
  if (reader.u4() !== MAGIC) reader.damaged('it does not start as one');
  reader.skip(4);
  return { reader, pool: new ConstantPool(reader) };
}

/** Every name, descriptor and string in a class. */
export function textsOfClass(bytes: Buffer, label: string): string[] {
  const { pool } = openClass(bytes, label);
  return pool.indexesOf(TAG.utf8).map((index) => pool.text(index));
}

export function parseClass(bytes: Buffer, label: string): ClassFile {
  const { reader, pool } = openClass(bytes, label);

  const readMember = (): Member => {
    const member = { access: reader.u2(), name: pool.text(reader.u2()), descriptor: pool.text(reader.u2()) };
    reader.list(() => reader.skip(2) + reader.skip(reader.u4()));
    return member;
  };

  const access = reader.u2();
  const name = pool.className(reader.u2());
  const superIndex = reader.u2();
  return {
    access,
    name,
    superName: superIndex === 0 ? undefined : pool.className(superIndex),
    interfaces: reader.list(() => pool.className(reader.u2())),
    fields: reader.list(readMember),
    methods: reader.list(readMember),
  };
}
