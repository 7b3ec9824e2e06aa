import * as path from 'node:path';
import { fail, type Location } from '../../diagnostics';
import { decodeText, readFileIfPresent, statIfPresent, toPosix } from '../../system';
import { isRange, parseRange, rangeContains } from '../versions/version-range';
import { parsePom } from './parse-pom';
import { InvalidPom, type Pom, type PomId } from './pom';

/** A pom.xml of the user's own, as written. */
export interface LocalPom {
  /** Absolute. */
  file: string;
  pom: Pom;
  /** The line that names an artifact, or else the file. */
  locate(artifact?: string): Location;
}

/** The POM, then each of its ancestors that is on this disk. It uses no network, since the project graph calls it. */
export function readLocalPoms(file: string, workspaceRoot: string): LocalPom[] {
  const chain: LocalPom[] = [];
  for (let next: LocalPom | undefined = readOne(file, workspaceRoot); next; next = findParent(next, workspaceRoot)) {
    const { file: current } = next;
    if (chain.some((earlier) => earlier.file === current))
      failInvalidPom(new InvalidPom('its parents form a cycle'), next.locate());
    chain.push(next);
  }
  return chain;
}

function readOne(file: string, workspaceRoot: string): LocalPom {
  const bytes = readFileIfPresent(file) ?? new Uint8Array();
  const shown = toPosix(path.relative(workspaceRoot, file));
  const locate = (artifact?: string): Location => {
    const text = decodeText(bytes).replace(
      /<!--[^]*?-->|<(dependencyManagement|exclusions|build)>[^]*?<\/\1>/g,
      (part) => part.replace(/[^\n]/g, ''),
    );
    const index =
      artifact === undefined ? -1 : text.split('\n').findIndex((line) => line.includes(`<artifactId>${artifact}<`));
    return { file: shown, line: index < 0 ? undefined : index + 1 };
  };
  try {
    const pom = parsePom(bytes, { strict: true });
    const trust = <T extends Pick<Pom, 'repositories'>>(body: T): T => ({
      ...body,
      repositories: body.repositories.map((repository) => ({ ...repository, trusted: true })),
    });
    return { file, locate, pom: { ...trust(pom), profiles: pom.profiles.map(trust) } };
  } catch (error) {
    return failInvalidPom(error, { file: shown, line: error instanceof InvalidPom ? error.line : undefined });
  }
}

/** As in Maven, the file at `relativePath` counts only if it is the parent that was asked for. */
function findParent({ file, pom }: LocalPom, workspaceRoot: string): LocalPom | undefined {
  if (!pom.parent || pom.parentPath === '') return undefined;
  const named = path.resolve(path.dirname(file), (pom.parentPath ?? '../pom.xml').replaceAll('\\', '/'));
  const candidate = statIfPresent(named)?.isDirectory() ? path.join(named, 'pom.xml') : named;
  const parent = statIfPresent(candidate)?.isFile() ? readOne(candidate, workspaceRoot) : undefined;
  return parent && answersTo(parent.pom, pom.parent) ? parent : undefined;
}

function answersTo(pom: Pom, wanted: PomId): boolean {
  const version = pom.version ?? pom.parent?.version ?? '';
  const range = isRange(wanted.version) ? parseRange(wanted.version) : undefined;
  const fits = range ? rangeContains(range, version) : version === wanted.version;
  return fits && pom.artifact === wanted.artifact && (pom.group ?? pom.parent?.group) === wanted.group;
}

export function failInvalidPom(error: unknown, location: Location): never {
  if (!(error instanceof InvalidPom)) throw error;
  return fail({
    code: 'pom-unusable',
    message: `${path.posix.basename(location.file)} is invalid: ${error.message}`,
    details: [{ location, text: '' }],
    hint: 'Maven would refuse it too; `mvn validate` says more',
  });
}
