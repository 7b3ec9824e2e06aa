import type { Detail } from '../../diagnostics';
import { artifactKey, formatCoordinate, type Lock, type Scope } from '../../manifest';
import type { Resolution, VersionRule } from '../../maven';
import type { Project } from '../project';

/** The `--json` form of `deps`. Its fields are public. */
export interface DependencyReport {
  maven: ReportedArtifact[];
  python: { name: string; version: string; scope: string; file?: string }[];
}

export interface ReportedArtifact {
  id: string;
  scope: Scope;
  size?: number;
  bundled: boolean;
  /** The id above it in the tree. Absent for a direct dependency. */
  parent?: string;
  rule: VersionRule;
  /** Everything that asks for it, the winner included. */
  requests: ReportedRequest[];
}

export interface ReportedRequest {
  /** The ids from a direct dependency down to the one that asks. Empty for the project itself. */
  path: string[];
  /** As it was written there: before management and relocation, and a range as a range. */
  asked: string;
  /** The version that this came to. */
  version: string;
  scopes: string[];
  won: boolean;
  /** Where the path starts in the project's own files. */
  location?: Detail['location'];
}

export function buildReport({ engine, main }: Project, lock: Lock, { artifacts }: Resolution): DependencyReport {
  const sizes = new Map(lock.maven.map(({ id, size }) => [artifactKey(id), size]));
  return {
    maven: artifacts.map(({ coordinate, scope, onClasspath, rule, requests }) => ({
      id: formatCoordinate(coordinate),
      scope,
      size: sizes.get(artifactKey(coordinate)),
      bundled:
        main !== undefined &&
        onClasspath &&
        (scope === 'compile' || scope === 'runtime') &&
        !engine.leavesOut(coordinate),
      parent: requests
        .find(({ won }) => won)
        ?.path.map(formatCoordinate)
        .at(-1),
      rule,
      requests: requests.map((request) => ({
        ...request,
        path: request.path.map(formatCoordinate),
        asked: formatCoordinate(request.asked),
      })),
    })),
    python: lock.python.map(({ name, version, scope, file }) => ({ name, version, scope, file })),
  };
}
