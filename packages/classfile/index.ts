export { ACCESS, javaReleaseOf, parseClass, textsOfClass, type ClassFile, type Member } from './parse-class';
export { ByteReader } from './byte-reader';
export { u2, u4 } from './pool-editor';
export { renameClass, renameInSignature, type Renaming } from './rename-class';
