import * as fs from 'node:fs';
import * as path from 'node:path';
import { collectFaults, fail, type Location } from '../diagnostics';
import type { Engine, PythonSupport } from '../engines';
import type { Located, Manifest, PythonSettings } from '../manifest';
import {
  gatherRequirements,
  isPythonLitter,
  type PythonTarget,
  type Requirements,
  type ShippedArchive,
} from '../python';
import { isInside, listFiles, toPosix, statIfPresent } from '../system';
import { isSourceFile } from './sources';

/** The Python side of a project, with every default filled in and every path absolute. */
export interface PythonProject {
  target: PythonTarget;
  ship: 'installed' | 'wheels';
  sourceFolder: string;
  /** What lies in the source folder without being Python's. */
  excluded: string[];
  requirements: Requirements;
  files: string[];
  archives: ShippedArchive[];
  executable?: string;
  clientExecutable?: string;
}

const NO_SETTINGS: PythonSettings = { dependencies: [], provided: [], constraints: [], files: [], archives: [] };
const NOT_PYTHONS = [
  'src/main/java',
  'src/main/scala',
  'src/main/resources',
  'src/test',
  'tests',
  'build',
  'dist',
  'node_modules',
];
const ARCHIVE_SUFFIX = /\.(zip|jar|tar|tar\.gz|tgz)$/i;

/** Nothing for a project with neither a `python` key nor a `.py` file. */
export function loadPythonProject(
  manifest: Manifest,
  engine: Engine,
  folder: string,
  workspaceRoot: string,
): PythonProject | undefined {
  const settings = manifest.python ?? NO_SETTINGS;
  const existing = ({ value, location }: Located<string>): string =>
    requireFile(path.resolve(folder, value), value, location);
  const conventional = path.join(
    folder,
    fs.existsSync(path.join(folder, 'src/main/python')) ? 'src/main/python' : 'src',
  );
  const sourceFolder = settings.source ? existing(settings.source) : conventional;
  const others = [...NOT_PYTHONS, manifest.output, ...settings.archives.map(({ value }) => value.path)];
  const excluded = others
    .map((name) => path.resolve(folder, name))
    .filter((other) => other !== sourceFolder && isInside(sourceFolder, other));
  if (!manifest.python && !listPythonSources({ sourceFolder, excluded }).some((name) => name.endsWith('.py')))
    return undefined;
  if (!engine.python) return manifest.python && failWithoutEngine(manifest.locate('python'));

  const requirements = withEngine(gatherRequirements(settings, folder, workspaceRoot), engine.python, manifest);
  const version = (settings.version ?? engine.python.defaultVersion).split('.', 2).join('.');
  return {
    target: { version, platform: manifest.platform, glibc: settings.glibc ?? '2.28' },
    ship: settings.ship ?? engine.python.defaultShip,
    sourceFolder,
    excluded,
    requirements,
    files: collectFaults(settings.files.map((file) => () => existing(file))),
    archives: describeArchives(settings.archives, folder),
    executable: settings.executable,
    clientExecutable: settings.clientExecutable,
  };
}

/** Relative to the source folder. Data files count too. */
export function listPythonSources({
  sourceFolder,
  excluded,
}: Pick<PythonProject, 'sourceFolder' | 'excluded'>): string[] {
  const skipped = new Set([
    ...excluded.map((other) => toPosix(path.relative(sourceFolder, other))),
    'jobpack.yaml',
    'jobpack.lock',
  ]);
  // Where the source folder is the project's own, its hidden files are tools' settings and secrets.
  return listFiles(sourceFolder, (name) => !skipped.has(name) && !name.startsWith('.') && isPythonSource(name));
}

export function isPythonSource(name: string): boolean {
  return isSourceFile(name) && !isPythonLitter(name);
}

function withEngine(requirements: Requirements, support: PythonSupport, manifest: Manifest): Requirements {
  const [name = '', version = ''] = support.requirement.split('==');
  const own = { name, extras: '', specifier: `==${version}`, location: manifest.locate('flink') };
  return { ...requirements, provided: [own, ...requirements.provided] };
}

function describeArchives(written: PythonSettings['archives'], folder: string): ShippedArchive[] {
  const taken = new Set<string>();
  return collectFaults(
    written.map(({ value, location }) => (): ShippedArchive => {
      const source = path.resolve(folder, value.path);
      const as = value.as ?? path.basename(source);
      // A folder may be another target's output, and is looked for only when the job is packaged.
      const suffix = statIfPresent(source)?.isFile() ? ARCHIVE_SUFFIX.exec(source)?.[0].toLowerCase() : '.zip';
      const file = `archives/${as.replace(ARCHIVE_SUFFIX, '')}${suffix}`;
      const fault =
        (suffix === undefined && `${value.path} is neither a folder nor a .zip, .jar, .tar, .tar.gz or .tgz file`) ||
        (/[,#;]/.test(as) && `The name ${as} holds , # or ; at which the engine splits its lists`) ||
        ((taken.has(as) || taken.has(file)) && `Two archives are called ${as}`);
      taken.add(as).add(file);
      if (!fault) return { source, file, as, location };
      const hint = suffix ? 'give it another name with {path, as}' : 'put the file in a folder, and list that';
      return fail({ code: 'manifest-invalid', message: fault, details: [{ location, text: value.path }], hint });
    }),
  );
}

export function requireFile(file: string, written: string, location: Location): string {
  if (fs.existsSync(file)) return file;
  return fail({
    code: 'file-missing',
    message: `${written} does not exist`,
    details: [{ location, text: written }],
    hint: 'a path is relative to the file that holds it',
  });
}

function failWithoutEngine(location: Location): never {
  return fail({
    code: 'manifest-invalid',
    message: '`python` needs an engine to run on, and this project has none',
    details: [{ location, text: '' }],
    hint: 'add `flink: <version>`',
  });
}
