import { ByteReader } from './byte-reader';
import { TAG, type ConstantPool } from './constant-pool';
import { u2, u4, type PoolEditor } from './pool-editor';
import type { ClassLayout } from './walk-attributes';

/** A string constant whose text has changed. */
export interface MovedLabel {
  index: number;
  before: string;
  after: string;
}

const OP = {
  ldcWide: 19,
  load0: 42,
  add: 96,
  multiply: 104,
  increment: 132,
  table: 170,
  lookup: 171,
  return: 172,
  virtual: 182,
  static: 184,
  wide: 196,
};
/** Opcodes by the number of operand bytes that follow them. */
const OPERANDS: [number, number[]][] = [
  [1, [16, 18, 21, 22, 23, 24, 25, 54, 55, 56, 57, 58, 169, 188]],
  [
    2,
    [
      17,
      19,
      20,
      132,
      ...Array.from({ length: 16 }, (_, index) => 153 + index),
      178,
      179,
      180,
      181,
      182,
      183,
      184,
      187,
      189,
      192,
      193,
      198,
      199,
    ],
  ],
  [3, [197]],
  [4, [185, 186, 200, 201]],
];
const OPERAND_LENGTHS = new Map(OPERANDS.flatMap(([length, opcodes]) => opcodes.map((opcode) => [opcode, length])));
const [INTERFACE, PRIVATE_STATIC_SYNTHETIC] = [0x0200, 0x100a];

/**
 * A switch on strings jumps by hashes that the compiler worked out. New ones may collide, or may not fit a dense
 * table, and code cannot grow without moving every jump. So the switch is made to call a method, added here, that
 * gives a moved label its old hash. Returns that method, or nothing if no switch has a moved label.
 */
export function repairSwitches(
  { bytes, label }: ByteReader,
  pool: ConstantPool,
  editor: PoolEditor,
  layout: ClassLayout,
  codes: [start: number, length: number][],
  moved: MovedLabel[],
): Buffer | undefined {
  const hashes = new Set(moved.map(({ before }) => hashCodeOf(before)));
  const calls = codes
    .flatMap(([start, length]) =>
      findSwitches(new ByteReader(bytes.subarray(start, start + length), label)).map((found) => ({
        ...found,
        at: start + found.at,
      })),
    )
    .filter(
      ({ at, hasKey }) => [...hashes].some(hasKey) && pool.member(bytes.readUInt16BE(at + 1)).name === 'hashCode',
    );
  const [first] = calls;
  if (!first) return undefined;

  const signature = (name: number, descriptor: number): number => editor.add(TAG.nameAndType, u2(name, descriptor));
  const object = editor.add(TAG.class, u2(editor.addText('java/lang/Object')));
  const objectMethod = (name: string, descriptor: string): number[] => [
    OP.virtual,
    ...u2(editor.add(TAG.method, u2(object, signature(editor.addText(name), editor.addText(descriptor))))),
  ];
  const equals = objectMethod('equals', '(Ljava/lang/Object;)Z');
  // hashCode() plus, for each label, equals(label) times the difference. With no branch it needs no stack map.
  const corrections = moved.flatMap(({ index, before, after }) => {
    const difference = editor.add(TAG.integer, u4(hashCodeOf(before) - hashCodeOf(after)));
    return [OP.load0, OP.ldcWide, ...u2(index), ...equals, OP.ldcWide, ...u2(difference), OP.multiply, OP.add];
  });
  const code = [OP.load0, ...objectMethod('hashCode', '()I'), ...corrections, OP.return];
  // A class that another build has relocated already has such a method, and a smaller pool.
  const [name, descriptor] = [
    editor.addText(`jobpack$hash$${pool.tags.length}`),
    editor.addText('(Ljava/lang/Object;)I'),
  ];
  const helper = editor.add(
    layout.access & INTERFACE ? TAG.interfaceMethod : TAG.method,
    u2(layout.thisClass, signature(name, descriptor)),
  );
  for (const { at } of calls) bytes.set([OP.static, ...u2(helper)], at);
  const body = [...u2(3, 1), ...u4(code.length), ...code, ...u2(0, 0)];
  return Buffer.from([
    ...u2(PRIVATE_STATIC_SYNTHETIC, name, descriptor, 1, editor.addText('Code')),
    ...u4(body.length),
    ...body,
  ]);
}

/** The virtual calls whose result a switch jumps on. */
function findSwitches(code: ByteReader): { at: number; hasKey: (key: number) => boolean }[] {
  const found: ReturnType<typeof findSwitches> = [];
  const signed = (): number => code.u4() | 0;
  for (let previous = -1; code.position < code.bytes.length;) {
    const at = code.position;
    const opcode = code.u1();
    if (opcode === OP.table || opcode === OP.lookup) {
      code.skip((-code.position & 3) + 4);
      const keys = new Set<number>();
      const [low, high] = opcode === OP.table ? [signed(), signed()] : [1, signed()];
      for (let key = low; key <= high; key++) {
        keys.add(opcode === OP.table ? key : signed());
        code.skip(4);
      }
      if (code.bytes[previous] === OP.virtual) found.push({ at: previous, hasKey: (key) => keys.has(key) });
    } else if (opcode === OP.wide) code.skip(code.u1() === OP.increment ? 4 : 2);
    else code.skip(OPERAND_LENGTHS.get(opcode) ?? 0);
    previous = at;
  }
  return found;
}

function hashCodeOf(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}
