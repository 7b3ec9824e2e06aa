import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../diagnostics';
import type { Engine } from '../engines';
import type { Manifest } from '../manifest';
import { requireFile, type PythonProject } from './python-project';

/** What `main` names. */
export type EntryPoint =
  { kind: 'class'; name: string } | { kind: 'module'; name: string } | { kind: 'sql'; file: string };

/** A `.sql` file; a Python module, if the Python sources hold it; else a class. Nothing for a library. */
export function findEntryPoint(
  manifest: Manifest,
  engine: Engine,
  folder: string,
  python: PythonProject | undefined,
): EntryPoint | undefined {
  const { main } = manifest;
  if (main === undefined) return undefined;
  const stem = python && path.join(python.sourceFolder, ...main.split('.'));
  if (stem && [`${stem}.py`, path.join(stem, '__main__.py')].some((file) => fs.existsSync(file)))
    return { kind: 'module', name: main };
  if (!/\.sql$/i.test(main)) return { kind: 'class', name: main };

  const location = manifest.locate('main');
  if (!engine.sql) {
    fail({
      code: 'manifest-invalid',
      message: 'A SQL job needs Flink',
      details: [{ location, text: main }],
      hint: 'add `flink: <version>`',
    });
  }
  const places = ['.', 'src', 'src/main/resources'].map((base) => path.resolve(folder, base, main));
  return {
    kind: 'sql',
    file: places.find((file) => fs.existsSync(file)) ?? requireFile(path.resolve(folder, main), main, location),
  };
}
