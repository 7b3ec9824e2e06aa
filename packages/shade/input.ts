import * as path from 'node:path';
import { openZip, readContent, type Content } from '../archive';
import { listFiles } from '../system';
import { isMultiRelease, MANIFEST_NAME } from './jar-manifest';

/** One element of a class path. */
export interface ShadeInput {
  /** How messages name it. */
  label: string;
  /** What a class loader would find in it, in its own order. */
  files: Map<string, Content>;
  multiRelease: boolean;
  /** For a jar whose content is known by its hash, so that work on it can be stored. */
  jar?: { path: string; sha256: string };
}

/** Reads the jar's directory and its manifest, and nothing more. */
export function jarInput(file: string, label: string, sha256?: string): ShadeInput {
  const zip = openZip(file, label);
  const files = new Map<string, Content>();
  // Of entries with one name, the JDK finds the last.
  for (const entry of zip.entries) if (!entry.name.endsWith('/')) files.set(entry.name, entry);
  const input = toInput(label, files);
  zip.close();
  return { ...input, jar: sha256 === undefined ? undefined : { path: file, sha256 } };
}

/** Of files with one name, the first folder's is kept. */
export function folderInput(
  folders: string[],
  label: string,
  keep: (name: string) => boolean = () => true,
): ShadeInput {
  const files = new Map<string, Content>();
  for (const folder of folders) {
    for (const name of listFiles(folder, keep)) {
      if (!files.has(name)) files.set(name, { kind: 'file', path: path.join(folder, name) });
    }
  }
  return toInput(label, files);
}

function toInput(label: string, files: Map<string, Content>): ShadeInput {
  const manifest = files.get(MANIFEST_NAME);
  return { label, files, multiRelease: manifest !== undefined && isMultiRelease(readContent(manifest)) };
}
