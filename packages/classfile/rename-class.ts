import { openClass } from './parse-class';
import { TAG } from './constant-pool';
import { PoolEditor, u2 } from './pool-editor';
import { repairSwitches, type MovedLabel } from './string-switches';
import { walkAttributes } from './walk-attributes';

export interface Renaming {
  /** The new internal name of a class, or the old one. */
  type(name: string): string;
  /** The new text of a string constant or an annotation's value. `holdsTypes` where a compiler keeps names in them. */
  text(text: string, holdsTypes: boolean): string;
}

export interface RenamedClass {
  bytes: Buffer;
  changedTexts: string[];
  /** Classes that keep their names, and whose members this one now asks for with renamed types. */
  ownersOfChangedMembers: string[];
  hasNativeMethod: boolean;
  hasScalaSignature: boolean;
}

/** A type parameter's name, a type variable, a class's name, or the name of a class inside a generic one. */
const SIGNATURE_PART = /[^:;<>./[()]+:|T[^;:<>]*;|L([^;<.:]+)|\.[^;<.]+/g;
/** Binary data that only looks like text. */
const ENCODED_ELEMENT = /^(Lkotlin\/Metadata;d1|Lscala\/reflect\/Scala(Long)?Signature;bytes)$/;

/** Renames the classes in a descriptor or a generic signature. */
export function renameInSignature(signature: string, type: Renaming['type']): string {
  return signature.replace(SIGNATURE_PART, (part, name: string | undefined) =>
    name === undefined ? part : `L${type(name)}`,
  );
}

/**
 * Nothing if the class stays as it is. The format forbids `/`, `;` and `.` in the names of members, so a constant
 * that holds a renamed type is either a type or a text. Types are edited in place, whatever attribute points at
 * them, and each use as a text is then pointed at a new constant if it needs another value.
 */
export function renameClass(original: Buffer, label: string, renaming: Renaming): RenamedClass | undefined {
  const { reader, pool } = openClass(Buffer.from(original), label);
  const { bytes, position: poolEnd } = reader;
  const editor = new PoolEditor(reader, pool, poolEnd);
  const marks = new Set<string>();
  for (const index of pool.indexesOf(TAG.utf8)) {
    const text = pool.text(index);
    if (text === '$deserializeLambda$' || text === 'Lkotlin/Metadata;') marks.add('types');
    if (text === 'ScalaSig' || text === 'TASTY') marks.add('scala');
    const renamed = text.includes(';')
      ? renameInSignature(text, renaming.type)
      : text.includes('/')
        ? renaming.type(text)
        : text;
    if (renamed !== text) editor.replaceText(index, renamed);
  }
  const ownersOfChangedMembers = [TAG.field, TAG.method, TAG.interfaceMethod]
    .flatMap((tag) => (editor.changed ? pool.indexesOf(tag) : []))
    .map((index) => pool.member(index))
    .filter(
      ({ owner, descriptorIndex }) =>
        editor.currentText(descriptorIndex) !== pool.text(descriptorIndex) && renaming.type(owner) === owner,
    )
    .map(({ owner }) => owner);

  const changedTexts: string[] = [];
  const renameText = (at: number, keep = false): Omit<MovedLabel, 'index'> => {
    const index = bytes.readUInt16BE(at);
    const before = pool.text(index);
    const after = keep ? before : renaming.text(before, marks.has('types'));
    if (after !== editor.currentText(index)) bytes.writeUInt16BE(editor.addText(after), at);
    if (after !== before) changedTexts.push(before);
    return { before, after };
  };
  const labels = pool
    .indexesOf(TAG.string)
    .map((index) => ({ index, ...renameText(pool.offsetOf(index, TAG.string)) }));
  const codes: [number, number][] = [];
  const layout = walkAttributes(reader, pool, {
    annotationText: (at, element) => void renameText(at, ENCODED_ELEMENT.test(element)),
    code: (start, length) => void codes.push([start, length]),
  });
  if (!editor.changed) return undefined;

  const moved = labels.filter(({ before, after }) => before !== after);
  const helper = moved.length > 0 ? repairSwitches(reader, pool, editor, layout, codes, moved) : undefined;
  if (helper) bytes.set(u2(bytes.readUInt16BE(layout.methodCountAt) + 1), layout.methodCountAt);
  const rest = [
    bytes.subarray(poolEnd, layout.methodsEnd),
    ...(helper ? [helper] : []),
    bytes.subarray(layout.methodsEnd),
  ];
  return {
    bytes: Buffer.concat([...editor.toBytes(), ...rest]),
    changedTexts,
    ownersOfChangedMembers,
    hasNativeMethod: layout.hasNativeMethod,
    hasScalaSignature: marks.has('scala'),
  };
}
