import { stringify } from 'yaml';
import { z } from 'zod';
import { fail } from '../diagnostics';
import { hashOf } from '../system';
import { formatCoordinate, type Coordinate, type Scope } from './coordinate';
import { parsed, readVersionedCoordinate } from './schema-fields';
import { parseYaml } from './yaml-document';

export const LOCK_FILE = 'jobpack.lock';
const LOCK_VERSION = 1;

export interface LockedArtifact {
  id: Coordinate;
  scope: Scope;
  /** Absent for `system` scope, whose file no repository has. */
  sha256?: string;
  size?: number;
  /** The key of the artifact through which this one got its scope. Absent for a direct dependency. */
  via?: string;
  /** The range, or LATEST or RELEASE, that this version is the pin of. */
  range?: string;
  /** The timestamped build that a snapshot is pinned to. */
  build?: string;
  /** False for a jar that Maven keeps off class paths, such as one of type `java-source`. */
  classpath?: false;
}

export interface LockedPackage {
  /** Normalised. */
  name: string;
  version: string;
  /** `compile` is shipped; the cluster has what is `provided`. */
  scope: 'compile' | 'provided';
  /** The wheel for the target, or else the sdist. Absent for a source folder or a git repository. */
  file?: string;
  sha256?: string;
  /** Of a local file or folder, from the project. */
  path?: string;
  /** Whether a requirement gives its URL, which the lock may not hold. */
  direct?: true;
  commit?: string;
}

export interface Lock {
  /** What the lock was resolved from, one line for each declaration. */
  declared: string[];
  /** Of `declared`. Any two branches that change it conflict in git, where the lists alone might merge wrongly. */
  digest: string;
  /** In class path order. */
  maven: LockedArtifact[];
  /** What jobpack adds that decides the output's bytes. */
  tools: LockedArtifact[];
  /** By name. */
  python: LockedPackage[];
}

const sha256 = z
  .string()
  .regex(/^[0-9a-f]{64}$/, 'expected 64 hexadecimal digits')
  .optional();

const lockedArtifact = z
  .object({
    id: parsed(readVersionedCoordinate),
    scope: z.enum(['compile', 'provided', 'runtime', 'test', 'system']),
    sha256,
    size: z.string().regex(/^\d+$/).transform(Number).optional(),
    via: z.string().optional(),
    range: z.string().optional(),
    build: z.string().optional(),
    classpath: z
      .literal('false')
      .transform(() => false as const)
      .optional(),
  })
  .refine(({ scope, sha256 }) => scope === 'system' || sha256 !== undefined, 'an entry has no sha256');

const lockedPackage = z.object({
  name: z.string().regex(/^[a-z0-9-]+$/),
  version: z.string().regex(/^[\w.!+-]+$/),
  scope: z.enum(['compile', 'provided']),
  file: z
    .string()
    .regex(/^[^/\\]+$/)
    .optional(),
  sha256,
  path: z.string().optional(),
  direct: z
    .literal('true')
    .transform(() => true as const)
    .optional(),
  commit: z
    .string()
    .regex(/^[0-9a-f]+$/)
    .optional(),
});

const lockSchema = z.object({
  lockVersion: z.literal(String(LOCK_VERSION)),
  digest: z.string().default(''),
  declared: z.array(z.string()).default([]),
  maven: z.array(lockedArtifact),
  tools: z.array(lockedArtifact).default([]),
  python: z.array(lockedPackage).default([]),
});

const CONFLICT = /^<{7}.*\n([^]*?)(?:^\|{7}.*\n[^]*?)?^={7}\n([^]*?)^>{7}.*\n?/gm;

export function digestOf(declared: string[]): string {
  return hashOf(declared.join('\n')).slice(0, 16);
}

/** Whether a lock was resolved from these declarations. It parses nothing, since the graph asks it of every project. */
export function lockMatches(text: string, declared: string[]): boolean {
  return new RegExp(`^digest: ["']?${digestOf(declared)}["']? *$`, 'm').test(text) && !/^<{7}/m.test(text);
}

/** A file with merge conflict markers gives a stale lock that holds the pins of both sides, ours first. */
export function parseLock(text: string, file: string): Lock {
  if (!/^<{7}/m.test(text)) return parseCleanLock(text, file);
  const ours = parseCleanLock(text.replace(CONFLICT, '$1'), file);
  const theirs = parseCleanLock(text.replace(CONFLICT, '$2'), file);
  return {
    declared: ours.declared,
    digest: '',
    maven: [...ours.maven, ...theirs.maven],
    tools: [...ours.tools, ...theirs.tools],
    python: [...ours.python, ...theirs.python],
  };
}

function parseCleanLock(text: string, file: string): Lock {
  const document = parseYaml(text, file, 'lock-invalid');
  const version = Number((document.data as { lockVersion?: unknown }).lockVersion);
  if (version > LOCK_VERSION) {
    fail({
      code: 'lock-too-new',
      message: `${file} has format ${version}, and this jobpack reads up to ${LOCK_VERSION}`,
      hint: 'upgrade jobpack to the version that your team uses',
    });
  }
  const result = lockSchema.safeParse(document.data);
  if (result.success) {
    const { declared, digest, maven, tools, python } = result.data;
    return { declared, digest, maven, tools, python };
  }
  return fail({
    code: 'lock-invalid',
    message: `${file} is not a valid lock`,
    details: result.error.issues.slice(0, 5).map((issue) => ({
      location: document.locate(issue.path),
      text: `${String(issue.path.at(-1) ?? 'file')}: ${issue.message}`,
    })),
  });
}

export function formatLock({ digest, declared, maven, tools, python }: Lock): string {
  // Fields are listed, so that their order is the same whoever made the object.
  const artifact = ({ id, scope, sha256, size, via, range, build, classpath }: LockedArtifact): object => {
    return { id: formatCoordinate(id), scope, sha256, size, via, range, build, classpath };
  };
  const packages = python.map(({ name, version, scope, file, sha256, path, direct, commit }) => {
    return { name, version, scope, file, sha256, path, direct, commit };
  });
  const lock = {
    lockVersion: LOCK_VERSION,
    digest,
    declared,
    maven: maven.map(artifact),
    ...(tools.length > 0 && { tools: tools.map(artifact) }),
    ...(packages.length > 0 && { python: packages }),
  };
  return `# Written by jobpack from jobpack.yaml. Commit it, and do not edit it.\n${stringify(lock, { lineWidth: 0 })}`;
}
