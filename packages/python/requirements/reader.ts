import * as path from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { fail, type Location } from '../../diagnostics';
import { decodeText, readFileIfPresent, toPosix } from '../../system';
import type { Requirements } from './requirement';

export type Table = Record<string, unknown>;

/** What the readers of each format share: the result so far, and a way to read files that records them as inputs. */
export interface Reader {
  result: Requirements;
  projectFolder: string;
  locate(file: string, line?: number): Location;
  /** `namedAt` is the place to blame if the file is missing. */
  text(file: string, namedAt: Location): string;
  optionalText(file: string): string | undefined;
  toml(file: string, text: string): Table;
}

export function createReader(projectFolder: string, workspaceRoot: string): Reader {
  const reader: Reader = {
    result: {
      wanted: [],
      provided: [],
      constraints: [],
      constraintUrls: [],
      projectFiles: [],
      options: [],
      declared: [],
      inputs: [],
    },
    projectFolder,
    locate: (file, line) => ({ file: toPosix(path.relative(workspaceRoot, file)), line }),
    optionalText(file) {
      const bytes = readFileIfPresent(file);
      if (bytes) reader.result.inputs.push(file);
      return bytes && decodeText(bytes);
    },
    text: (file, namedAt) =>
      reader.optionalText(file) ??
      fail({
        code: 'file-missing',
        message: `${reader.locate(file).file} does not exist`,
        details: [{ location: namedAt, text: '' }],
        hint: 'a path is relative to the file that holds it',
      }),
    toml(file, text) {
      try {
        return parse(text);
      } catch (error) {
        if (!(error instanceof TomlError)) throw error;
        return failUnreadable(error.message.split('\n')[0] ?? '', reader.locate(file, error.line));
      }
    },
  };
  return reader;
}

export function failUnreadable(reason: string, location: Location): never {
  return fail({
    code: 'requirement-invalid',
    message: `${path.basename(location.file)} cannot be read`,
    details: [{ location, text: reason }],
    hint: 'mend it, or write it afresh with the tool that it belongs to',
  });
}

/** Other tools' files are read leniently: what is not of the expected kind counts as absent. */
export function tableOf(value: unknown, ...keys: string[]): Table {
  const [key, ...rest] = keys;
  const table = typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Table) : {};
  return key === undefined ? table : tableOf(table[key], ...rest);
}

export function tablesOf(value: unknown): Table[] {
  return [value ?? []].flat().map((item) => tableOf(item));
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function textsOf(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}
