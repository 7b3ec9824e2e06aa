export { isEnabled } from './environment';
export {
  copyFile,
  isInside,
  listFiles,
  readFileHead,
  readFileIfPresent,
  statIfPresent,
  toPosix,
  writeFileAtomically,
} from './files';
export { hashFile, hashOf } from './hash';
export { findOnPath, runAttached, runProgram, type ProgramResult } from './programs';
export { createScratchFolder, withScratchFolder } from './scratch';
export { decodeText } from './text';
export { redactUrl } from './url';
export { BUILD_ID } from './this-build';
