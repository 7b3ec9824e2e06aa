import * as fs from 'node:fs';
import * as path from 'node:path';
import { allOrFail, collectFaults, fail, withProgress } from '../diagnostics';
import type { LockedPackage } from '../manifest';
import { findFile } from '../store';
import { isEnabled } from '../system';
import { buildFolder, buildWheel, checkBuiltWheel, checkOut } from './build-wheel';
import { downloadFiles, failOffline } from './download';
import { wholeRequest } from './resolve';
import type { PythonSession } from './session';
import { compile, type Candidate, type RemoteFile } from './uv/compile';

export interface Wheel {
  locked: LockedPackage;
  path: string;
  /** Its proper name, which the store may have spelt differently. */
  file: string;
}

/** A wheel for each package: downloaded, or built from its sources. With a warm store this starts no program. */
export async function fetchWheels(
  session: PythonSession,
  packages: LockedPackage[],
  { toShip }: { toShip: boolean },
): Promise<Wheel[]> {
  const sources = await fetchSources(session, packages);
  return allOrFail(
    packages.map(async (locked) => {
      const source = sources.get(locked);
      if (source && locked.file?.endsWith('.whl')) return { locked, path: source, file: locked.file };
      const label = `${locked.name} ${locked.version}`;
      const built = await build(session, locked, label, source);
      if (toShip) checkBuiltWheel(session, label, built);
      return { locked, path: built, file: path.basename(built) };
    }),
  );
}

function build(
  session: PythonSession,
  locked: LockedPackage,
  label: string,
  source: string | undefined,
): Promise<string> {
  if (source !== undefined && locked.file === undefined) return buildFolder(session, label, source);
  return buildWheel(
    session,
    label,
    `${locked.name} ${locked.sha256 ?? locked.commit ?? locked.file}`,
    async (scratch) => {
      if (source !== undefined) {
        // The name says what kind of archive it is.
        const sdist = path.join(scratch, path.basename(locked.file ?? ''));
        fs.copyFileSync(source, sdist);
        return [sdist];
      }
      const { git, subdirectory = '' } = (await locate(session, [locked])).get(locked.name) ?? {};
      if (!git || !locked.commit) return failGone(locked);
      return [
        path.join(await checkOut(session, label, { url: git.url, commit: locked.commit }, scratch), subdirectory),
      ];
    },
  );
}

/** The local file or folder of each package that has one. */
async function fetchSources(
  session: PythonSession,
  packages: LockedPackage[],
): Promise<Map<LockedPackage, string | undefined>> {
  const find = ({ path: local, file, sha256 }: LockedPackage): string | undefined =>
    local !== undefined
      ? path.resolve(session.projectFolder, local)
      : file && sha256 && findFile(session.store, file, sha256)?.path;
  const sources = new Map(packages.map((locked) => [locked, find(locked)]));
  const missing = packages.filter((locked) => locked.file !== undefined && !sources.get(locked));
  if (missing.length === 0) return sources;
  if (isEnabled(session.env.JOBPACK_OFFLINE))
    collectFaults(missing.map((locked) => () => failOffline(locked.file ?? '')));

  const candidates = await locate(session, missing);
  const files = collectFaults(
    missing.map((locked) => (): RemoteFile => {
      const listed = candidates.get(locked.name)?.files.find(({ file }) => file === locked.file) ?? failGone(locked);
      return { ...listed, sha256: locked.sha256 };
    }),
  );
  const stored = await downloadFiles(session, files);
  missing.forEach((locked, index) => sources.set(locked, stored[index]?.path));
  return sources;
}

/** A lock holds no address, so the indexes are asked where its exact versions are. */
async function locate(session: PythonSession, packages: LockedPackage[]): Promise<Map<string, Candidate>> {
  const pins = packages.filter(({ direct }) => !direct).map(({ name, version }) => `${name}==${version}`);
  // A URL, or an index that a pyproject.toml ties one package to, is known only to the requirements themselves.
  const needsAll = pins.length < packages.length || session.requirements.projectFiles.length > 0;
  const whole = wholeRequest(session, packages);
  const request = needsAll
    ? { ...whole, constraints: [...(whole.constraints ?? []), ...pins] }
    : { requirements: pins, withoutDependencies: true };
  const candidates = await withProgress(
    session.reporter,
    () => 'Finding Python packages',
    () => compile(session, request),
  );
  return new Map(candidates.map((candidate) => [candidate.name, candidate]));
}

function failGone({ name, version, file }: LockedPackage): never {
  return fail({
    code: 'not-found',
    message: `No index has ${file ?? `${name} ${version}`} any more`,
    hint: `check pip's or uv's index settings, or run the lock target with --update ${name}`,
  });
}
