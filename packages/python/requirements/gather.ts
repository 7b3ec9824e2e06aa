import * as fs from 'node:fs';
import * as path from 'node:path';
import { collectFaults, fail } from '../../diagnostics';
import type { Located, PythonSettings } from '../../manifest';
import { hashOf, toPosix } from '../../system';
import { readPipfileLock, readPoetryLock, readPylock, readUvLock, type LockReader } from './other-locks';
import { digestLocal, digestMetadata, isProjectFolder } from './project-metadata';
import { createReader, type Reader } from './reader';
import { formatRequirement, parseRequirement, type Requirement, type Requirements } from './requirement';
import { addRequirement, readRequirementsFile } from './requirements-file';

const LOCK_FORMATS: [RegExp, LockReader][] = [
  [/^pylock\.(.+\.)?toml$/, readPylock],
  [/^uv\.lock$/, readUvLock],
  [/^poetry\.lock$/, readPoetryLock],
  [/^Pipfile\.lock$/, readPipfileLock],
];

/** Reads every source of requirements. It starts no program and uses no network, since the project graph calls it. */
export function gatherRequirements(
  settings: PythonSettings,
  projectFolder: string,
  workspaceRoot: string,
): Requirements {
  const reader = createReader(projectFolder, workspaceRoot);
  const { result } = reader;
  const add =
    (role: 'wanted' | 'provided') =>
    ({ value, location }: Located<string>) =>
    (): void =>
      addRequirement(reader, role, parseRequirement(value, projectFolder, location));
  collectFaults([
    ...settings.dependencies.map(add('wanted')),
    ...settings.provided.map(add('provided')),
    ...[settings.from ?? []].flat().map((from) => () => readFrom(reader, from)),
    ...settings.constraints.map(({ value, location }) => (): void => {
      if (value.includes('://')) result.constraintUrls.push(value);
      else readRequirementsFile(reader, path.resolve(projectFolder, value), 'constraints', location);
    }),
  ]);
  result.options = [...new Set(result.options)];
  result.declared = describe(reader);
  return result;
}

function readFrom(reader: Reader, { value, location }: Located<string>): void {
  const file = path.resolve(reader.projectFolder, value);
  const name = path.basename(file);
  const text = reader.text(file, location);
  const readLock = LOCK_FORMATS.find(([pattern]) => pattern.test(name))?.[1];
  if (readLock) return readLock(reader, file, text);
  if (name === 'pyproject.toml' || name === 'setup.py') return void reader.result.projectFiles.push(file);
  if (!/\.(toml|lock|json|ya?ml|cfg|py)$|^Pipfile$/.test(name) || name.startsWith('requirements')) {
    return readRequirementsFile(reader, file, 'wanted', location);
  }
  fail({
    code: 'manifest-invalid',
    message: `${name} is of no format that \`python.from\` reads`,
    details: [{ location, text: value }],
    hint: 'name a requirements.txt, pyproject.toml, setup.py, pylock.toml, uv.lock, poetry.lock or Pipfile.lock',
  });
}

/** Paths are relative, and URLs appear as digests: a lock holds no address and no credential. */
function describe(reader: Reader): string[] {
  const { wanted, provided, constraints, constraintUrls, projectFiles, options } = reader.result;
  const short = (hash: string): string => hash.slice(0, 12);
  const relative = (file: string): string => toPosix(path.relative(reader.projectFolder, file));
  const line = (requirement: Requirement): string => {
    const { path: local, url, hashes } = requirement;
    if (local !== undefined) refuseBareFolder(local, requirement);
    const place =
      local !== undefined
        ? `${relative(local)} #${short(digestLocal(reader, local))}`
        : url && `URL #${short(hashOf(url))}`;
    return formatRequirement(requirement, place) + (hashes ? ` with hashes #${short(hashOf(hashes.join()))}` : '');
  };
  const limits = [
    ...constraints.map(line),
    ...constraintUrls,
    ...options.filter((option) => /^--(pre|only-binary|no-binary)/.test(option)),
  ];
  return [
    ...wanted.map((requirement) => `python needs ${line(requirement)}`),
    ...projectFiles.map(
      (file) => `python from ${relative(file)} #${short(digestMetadata(reader, path.dirname(file)))}`,
    ),
    ...provided.map((requirement) => `python provided ${line(requirement)}`),
    ...(limits.length > 0 ? [`python constraints #${short(hashOf(limits.join('\n')))}`] : []),
  ];
}

function refuseBareFolder(local: string, { location }: Requirement): void {
  if (!fs.statSync(local).isDirectory() || isProjectFolder(local)) return;
  fail({
    code: 'requirement-invalid',
    message: `${path.basename(local)} is a folder with no pyproject.toml or setup.py`,
    details: [{ location, text: '' }],
    hint: 'to put a plain folder on the Python path, list it under `python.files`',
  });
}
