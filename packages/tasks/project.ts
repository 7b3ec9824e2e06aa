import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../diagnostics';
import { engineFor, type Engine } from '../engines';
import { MANIFEST_FILE, parseManifest, type Manifest } from '../manifest';
import { readLocalPoms, type LocalPom } from '../maven';
import { decodeText, isInside, statIfPresent, toPosix } from '../system';
import { findEntryPoint, type EntryPoint } from './entry-point';
import { loadPythonProject, requireFile, type PythonProject } from './python-project';

/** What the workspace knows of a project before its manifest is read. */
export interface ProjectPlace {
  workspaceRoot: string;
  /** From the workspace root, with `/`; `.` for the root itself. */
  root: string;
  name: string;
  /** The command that runs one of its targets, for hints. */
  commandFor(target: 'lock' | 'package'): string;
}

export interface Project extends ProjectPlace {
  manifest: Manifest;
  engine: Engine;
  java: number;
  /** Absent for a library. */
  main?: EntryPoint;
  python?: PythonProject;
  /** The POM that `pom` names, then its ancestors on disk. */
  poms: LocalPom[];
  /** Absolute, like `outputFolder`. */
  folder: string;
  outputFolder: string;
  /** A path as messages show it: from the workspace root. */
  display(file: string): string;
}

export function loadProject(place: ProjectPlace): Project {
  const { workspaceRoot, root } = place;
  const folder = path.join(workspaceRoot, root);
  const text = decodeText(fs.readFileSync(path.join(folder, MANIFEST_FILE)));
  const manifest = parseManifest(text, path.posix.join(root, MANIFEST_FILE), workspaceRoot);
  const engine = engineFor(manifest);
  const python = loadPythonProject(manifest, engine, folder, workspaceRoot);
  return {
    ...place,
    python,
    poms: loadPoms(manifest, folder, workspaceRoot),
    main: findEntryPoint(manifest, engine, folder, python),
    manifest,
    engine,
    java: manifest.java ?? engine.defaultJava,
    folder,
    outputFolder: resolveOutput(manifest, folder, workspaceRoot),
    display: (file) => toPosix(path.relative(workspaceRoot, file)) || '.',
  };
}

function loadPoms(manifest: Manifest, folder: string, workspaceRoot: string): LocalPom[] {
  if (manifest.pom === undefined) return [];
  const named = path.resolve(folder, manifest.pom);
  const file = statIfPresent(named)?.isDirectory() ? path.join(named, 'pom.xml') : named;
  return readLocalPoms(requireFile(file, manifest.pom, manifest.locate('pom')), workspaceRoot);
}

/** `@acme/orders` gives `acme-orders.jar`. Flink splits its lists of files at `,`, `;` and `#`. */
export function jarNameOf({ manifest, name }: Project): string {
  const stem = (manifest.name ?? name).replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, '-').replace(/^[-.]+/, '');
  return `${stem || 'job'}.jar`;
}

/** Both a build and Nx's cache replace the output folder whole, so it must be able to hold nothing else. */
function resolveOutput(manifest: Manifest, folder: string, workspaceRoot: string): string {
  const output = path.resolve(folder, manifest.output);
  const overlaps = (name: string): boolean =>
    isInside(path.join(folder, name), output) || isInside(output, path.join(folder, name));
  const fault =
    (!isInside(workspaceRoot, output) && 'is outside the workspace, where Nx cannot cache it') ||
    (isInside(output, folder) && 'holds the project itself') ||
    (overlaps('src') && 'is among the sources') ||
    (overlaps('build/package') && 'overlaps build/package, where the output is prepared') ||
    (/[*?{}[\]!|]/.test(manifest.output) && 'has a character that Nx would read as a pattern');
  if (!fault) return output;
  return fail({
    code: 'manifest-invalid',
    message: `The output folder ${fault}`,
    details: [{ location: manifest.locate('output'), text: manifest.output }],
    hint: 'name a folder that is for this output alone, such as dist',
  });
}
