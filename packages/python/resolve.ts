import * as path from 'node:path';
import { fileURLToPath } from 'node:url';
import { allOrFail, fail, withProgress } from '../diagnostics';
import type { LockedPackage } from '../manifest';
import { toPosix } from '../system';
import { buildFolder } from './build-wheel';
import { downloadFiles } from './download';
import { formatRequirement, type Requirement } from './requirements/requirement';
import type { PythonSession } from './session';
import { parseWheelName, pickWheel } from './tags';
import { describeTarget } from './target';
import { compile, compileRequirers, type Candidate, type CompileRequest, type RemoteFile } from './uv/compile';

/** The job and all that the cluster provides, resolved together, so that nothing shipped can break the engine. */
export async function resolvePython(session: PythonSession, kept: LockedPackage[]): Promise<LockedPackage[]> {
  const { candidates, provided } = await withProgress(
    session.reporter,
    () => 'Resolving Python requirements',
    async () => {
      const all = await compile(session, wholeRequest(session, kept));
      return { candidates: all, provided: await findProvided(session, all) };
    },
  );
  const chosen = candidates.map((candidate) => ({
    candidate,
    file: chooseFile(session, candidate, provided.has(candidate.name)),
  }));

  // Some indexes state no hashes. The files of the engine's own package are too large to fetch only for that.
  const unhashed = chosen.flatMap(({ candidate, file }) =>
    file && !file.sha256 && !provided.has(candidate.name) ? [file] : [],
  );
  const stored = await downloadFiles(session, unhashed);
  unhashed.forEach((file, index) => (file.sha256 = stored[index]?.sha256));

  return allOrFail(
    chosen.map(({ candidate, file }) => toLocked(session, candidate, file, provided.has(candidate.name), kept)),
  );
}

export function findRequirers(session: PythonSession, locked: LockedPackage[]): Promise<Map<string, string[]>> {
  return compileRequirers(session, wholeRequest(session, locked));
}

export function wholeRequest({ requirements }: PythonSession, preferences: LockedPackage[]): CompileRequest {
  const { provided, wanted, constraints, projectFiles, constraintUrls } = requirements;
  return {
    requirements: [...provided, ...wanted].map((requirement) => formatRequirement(requirement)),
    constraints: constraints.map((requirement) => formatRequirement({ ...requirement, extras: '' })),
    projectFiles,
    constraintUrls,
    preferences,
  };
}

/** uv does not say who needs what, so the provided requirements are resolved again alone, held to the same versions. */
async function findProvided(session: PythonSession, candidates: Candidate[]): Promise<Set<string>> {
  const { provided, wanted, projectFiles } = session.requirements;
  const constraints = candidates.flatMap(({ name, version, direct }) =>
    version && !direct ? [`${name}==${version}`] : [],
  );
  const requirements = provided.map((requirement) => formatRequirement(requirement));
  const closure =
    wanted.length + projectFiles.length === 0 ? candidates : await compile(session, { requirements, constraints });
  return new Set(closure.map(({ name }) => name));
}

function chooseFile(session: PythonSession, candidate: Candidate, isProvided: boolean): RemoteFile | undefined {
  if (candidate.files.length === 0) return undefined;
  const vouching = isProvided ? [] : hashedRequirements(session, candidate);
  const allowed = candidate.files.filter(
    ({ sha256 }) => !sha256 || vouching.every(({ hashes }) => hashes?.includes(sha256)),
  );
  const choose = (files: RemoteFile[]): RemoteFile | undefined =>
    pickWheel(files, session.target) ?? files.find(({ file }) => !file.endsWith('.whl'));
  const file = choose(allowed) ?? choose(candidate.files);
  return (
    file ??
    fail({
      code: 'python-conflict',
      message: `${candidate.name} ${candidate.version} has no wheel for ${describeTarget(session.target)}`,
      details: candidate.files.slice(0, 3).map(({ file: name }) => ({ text: name })),
      hint: 'use a wheel or a version that was built for the cluster, or correct `platform`, `python.version` or `python.glibc`',
    })
  );
}

function hashedRequirements({ requirements }: PythonSession, { name, version }: Candidate): Requirement[] {
  const namesIt = ({ specifier }: Requirement): boolean => !specifier.startsWith('==') || specifier === `==${version}`;
  return [...requirements.wanted, ...requirements.constraints].filter(
    (requirement) => requirement.hashes && requirement.name === name && namesIt(requirement),
  );
}

async function toLocked(
  session: PythonSession,
  candidate: Candidate,
  file: RemoteFile | undefined,
  isProvided: boolean,
  kept: LockedPackage[],
): Promise<LockedPackage> {
  const { name, folder, git, direct } = candidate;
  const local = folder ?? (direct && file?.url.protocol === 'file:' ? fileURLToPath(file.url) : undefined);
  const version =
    candidate.version ??
    (folder && parseWheelName(path.basename(await buildFolder(session, name, folder)))?.version) ??
    '0';
  const objector =
    file &&
    !isProvided &&
    hashedRequirements(session, candidate).find(({ hashes }) => !hashes?.includes(file.sha256 ?? ''));
  if (objector) {
    fail({
      code: 'checksum-mismatch',
      message: `${file.file} has none of the hashes that are listed for ${name}`,
      details: [{ location: objector.location, text: `the index has sha256 ${file.sha256}` }],
      hint: 'if you trust that file, add its hash; hashes that were made on another platform may lack it',
    });
  }
  // A file that has changed under its name keeps its old hash, and is caught when it is next downloaded.
  const earlier =
    local === undefined ? kept.find((entry) => entry.name === name && entry.file === file?.file) : undefined;
  return {
    name,
    version,
    scope: isProvided ? 'provided' : 'compile',
    file: file?.file,
    sha256: earlier?.sha256 ?? file?.sha256,
    path: local && toPosix(path.relative(session.projectFolder, local)),
    direct: direct && local === undefined ? true : undefined,
    commit: git?.commit,
  };
}
