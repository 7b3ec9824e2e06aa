export { isEnabled } from './environment';
export { isInside, listFiles, readFileIfPresent, toPosix, writeFileAtomically } from './files';
export { hashOf } from './hash';
export { findOnPath, runAttached, runProgram, type ProgramResult } from './programs';
export { createScratchFolder, withScratchFolder } from './scratch';
export { decodeText } from './text';
export { redactUrl } from './url';
