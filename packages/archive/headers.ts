import {
  CENTRAL_HEADER,
  END_RECORD,
  LOCAL_HEADER,
  MAX_16,
  MAX_32,
  UNIX_HOST,
  ZIP64_END_RECORD,
  ZIP64_FIELD,
  ZIP64_LOCATOR,
} from './format';
import type { OutputBuffer } from './output-buffer';

export interface EntryHeader {
  name: string;
  nameLength: number;
  method: number;
  crc32: number;
  compressedSize: number;
  size: number;
  mode: number;
  offset: number;
}

const UTF8_NAMES = 0x0800;
const DOS_FOLDER = 0x10;
/** 1980-02-01 00:00 as DOS fields. A month past the format's first day, so that no time zone moves it out of range. */
const FIXED_DATE_TIME = ((2 << 5) | 1) << 16;
const [VERSION_DEFLATE, VERSION_ZIP64] = [20, 45];
const NONE: number[] = [];

export function writeLocalHeader(output: OutputBuffer, header: EntryHeader): void {
  // Unlike the directory's, a local zip64 field holds both sizes or neither.
  const large = header.size >= MAX_32 || header.compressedSize >= MAX_32;
  const zip64 = large ? [header.size, header.compressedSize] : NONE;
  const at = output.reserve(LOCAL_HEADER.size + header.nameLength + zip64Length(zip64));
  output.view.setUint32(at, LOCAL_HEADER.signature, true);
  writeSharedFields(output.view, at + 4, header, zip64);
  if (large) output.bytes.fill(0xff, at + 18, at + 26);
  writeNameAndExtra(output, at + LOCAL_HEADER.size, header, zip64);
}

export function writeCentralHeader(output: OutputBuffer, header: EntryHeader): void {
  const { size, compressedSize, offset } = header;
  const zip64 =
    Math.max(size, compressedSize, offset) < MAX_32
      ? NONE
      : [size, compressedSize, offset].filter((value) => value >= MAX_32);
  const at = output.reserve(CENTRAL_HEADER.size + header.nameLength + zip64Length(zip64));
  const { view } = output;
  view.setUint32(at, CENTRAL_HEADER.signature, true);
  view.setUint16(at + 4, (UNIX_HOST << 8) | VERSION_ZIP64, true);
  writeSharedFields(view, at + 6, header, zip64);
  view.setUint32(at + 32, 0); // No comment; first disk.
  view.setUint16(at + 36, 0); // No internal attributes.
  view.setUint16(at + 38, header.name.endsWith('/') ? DOS_FOLDER : 0, true);
  view.setUint16(at + 40, header.mode, true);
  view.setUint32(at + 42, Math.min(offset, MAX_32), true);
  writeNameAndExtra(output, at + CENTRAL_HEADER.size, header, zip64);
}

function writeSharedFields(view: DataView, at: number, header: EntryHeader, zip64: number[]): void {
  view.setUint16(at, zip64.length > 0 ? VERSION_ZIP64 : VERSION_DEFLATE, true);
  view.setUint16(at + 2, UTF8_NAMES, true);
  view.setUint16(at + 4, header.method, true);
  view.setUint32(at + 6, FIXED_DATE_TIME, true);
  view.setUint32(at + 10, header.crc32, true);
  view.setUint32(at + 14, Math.min(header.compressedSize, MAX_32), true);
  view.setUint32(at + 18, Math.min(header.size, MAX_32), true);
  view.setUint16(at + 22, header.nameLength, true);
  view.setUint16(at + 24, zip64Length(zip64), true);
}

function writeNameAndExtra({ bytes }: OutputBuffer, at: number, header: EntryHeader, zip64: number[]): void {
  bytes.write(header.name, at);
  if (zip64.length === 0) return;
  let next = bytes.writeUInt16LE(ZIP64_FIELD, at + header.nameLength);
  next = bytes.writeUInt16LE(zip64.length * 8, next);
  for (const value of zip64) next = bytes.writeBigUInt64LE(BigInt(value), next);
}

function zip64Length(values: number[]): number {
  return values.length === 0 ? 0 : 4 + values.length * 8;
}

export function writeEndRecords(output: OutputBuffer, count: number, directoryOffset: number): void {
  const directorySize = output.position - directoryOffset;
  if (count >= MAX_16 || directoryOffset >= MAX_32 || directorySize >= MAX_32) {
    const record = Buffer.alloc(ZIP64_END_RECORD.size);
    record.writeUInt32LE(ZIP64_END_RECORD.signature, 0);
    record.writeBigUInt64LE(BigInt(ZIP64_END_RECORD.size - 12), 4);
    record.writeUInt16LE(VERSION_ZIP64, 12);
    record.writeUInt16LE(VERSION_ZIP64, 14);
    [count, count, directorySize, directoryOffset].forEach((value, index) =>
      record.writeBigUInt64LE(BigInt(value), 24 + index * 8),
    );
    const locator = Buffer.alloc(ZIP64_LOCATOR.size);
    locator.writeUInt32LE(ZIP64_LOCATOR.signature, 0);
    locator.writeBigUInt64LE(BigInt(output.position), 8);
    locator.writeUInt32LE(1, 16);
    output.write(Buffer.concat([record, locator]));
  }
  const end = Buffer.alloc(END_RECORD.size);
  end.writeUInt32LE(END_RECORD.signature, 0);
  end.writeUInt16LE(Math.min(count, MAX_16), 8);
  end.writeUInt16LE(Math.min(count, MAX_16), 10);
  end.writeUInt32LE(Math.min(directorySize, MAX_32), 12);
  end.writeUInt32LE(Math.min(directoryOffset, MAX_32), 16);
  output.write(end);
}
