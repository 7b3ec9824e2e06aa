import type { ByteReader } from './byte-reader';
import type { ConstantPool } from './constant-pool';
import { ACCESS } from './parse-class';

export interface AttributeVisitor {
  /** `at` is where the two-byte index of an annotation's text value stands. */
  annotationText(at: number, element: string): void;
  code(start: number, length: number): void;
}

export interface ClassLayout {
  access: number;
  thisClass: number;
  methodCountAt: number;
  methodsEnd: number;
  hasNativeMethod: boolean;
}

const MAX_ANNOTATION_DEPTH = 100;
/** The length of a type annotation's target, by target type. A local variable's states its own. */
const TARGET_LENGTHS: Record<number, number> = {
  ...{ 0x00: 1, 0x01: 1, 0x10: 2, 0x11: 2, 0x12: 2, 0x13: 0, 0x14: 0, 0x15: 0, 0x16: 1, 0x17: 2 },
  ...{ 0x42: 2, 0x43: 2, 0x44: 2, 0x45: 2, 0x46: 2, 0x47: 3, 0x48: 3, 0x49: 3, 0x4a: 3, 0x4b: 3 },
};

/** Walks all that follows the constant pool, which is where `reader` has to stand. */
export function walkAttributes(reader: ByteReader, pool: ConstantPool, visitor: AttributeVisitor): ClassLayout {
  function value(element: string, depth: number): void {
    if (depth > MAX_ANNOTATION_DEPTH) reader.damaged('its annotations nest too deeply');
    const tag = String.fromCharCode(reader.u1());
    if (tag === 's') visitor.annotationText(reader.skip(2), element);
    else if (tag === '@') annotation(depth + 1);
    else if (tag === '[') reader.list(() => value(element, depth + 1));
    else reader.skip(tag === 'e' ? 4 : 2);
  }

  function annotation(depth = 0): void {
    const type = pool.text(reader.u2());
    reader.list(() => value(`${type}${pool.text(reader.u2())}`, depth));
  }

  function typeAnnotation(): void {
    const target = reader.u1();
    const isLocal = target === 0x40 || target === 0x41;
    reader.skip(
      isLocal ? reader.u2() * 6 : (TARGET_LENGTHS[target] ?? reader.damaged('an annotation has an unknown target')),
    );
    reader.skip(reader.u1() * 2);
    annotation();
  }

  /** Only a method has code, and only a class has record components, so attributes nest one level. */
  function attribute(nested = false): void {
    const name = pool.text(reader.u2());
    const length = reader.u4();
    const end = reader.position + length;
    if (name === 'Code' && !nested) {
      reader.skip(4);
      const codeLength = reader.u4();
      visitor.code(reader.skip(codeLength), codeLength);
      reader.skip(reader.u2() * 8);
      reader.list(() => attribute(true));
    } else if (name === 'Record' && !nested) {
      reader.list(() => reader.skip(4) + reader.list(() => attribute(true)).length);
    } else if (name === 'AnnotationDefault') value('', 0);
    else if (name.startsWith('Runtime') && name.endsWith('isibleAnnotations')) reader.list(() => annotation());
    else if (name.endsWith('isibleTypeAnnotations')) reader.list(typeAnnotation);
    else if (name.endsWith('isibleParameterAnnotations')) {
      for (let count = reader.u1(); count > 0; count--) reader.list(() => annotation());
    }
    reader.position = end;
    reader.skip(0);
  }

  function member(): number {
    const flags = reader.u2();
    reader.skip(4);
    reader.list(() => attribute());
    return flags;
  }

  const [access, thisClass] = [reader.u2(), reader.u2()];
  reader.skip(2);
  reader.skip(reader.u2() * 2);
  reader.list(member);
  const methodCountAt = reader.position;
  const hasNativeMethod = reader.list(member).some((flags) => flags & ACCESS.native);
  const methodsEnd = reader.position;
  reader.list(() => attribute());
  return { access, thisClass, methodCountAt, methodsEnd, hasNativeMethod };
}
