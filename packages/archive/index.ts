export { contentSize, readContent, type Content } from './content';
export { openZip } from './read-zip';
export type { ZipEntry, ZipFile } from './zip-file';
export { writeZip, type PlannedEntry } from './write-zip';
