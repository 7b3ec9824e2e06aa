import type { Coordinate, ModulePattern } from '../../manifest';
import type { PomDependency } from '../model/pom';

/** An edge as the graph sees it: the POM's `type` has become an extension, a classifier and two switches. */
export interface Dependency {
  coordinate: Coordinate;
  /** Any text, since published POMs hold misspelt scopes too. */
  scope: string;
  optional: boolean;
  exclusions: ModulePattern[];
  onClasspath: boolean;
  /** False for archives that hold their own dependencies. */
  followsChildren: boolean;
  /** A file on the author's machine. No POM is read for it. */
  local: boolean;
}

/** The types that Maven's core has a handler for. Any other type is an extension, and is on no class path. */
const JAR_TYPES = new Map([
  ['jar', ''],
  ['ejb', ''],
  ['maven-plugin', ''],
  ['test-jar', 'tests'],
  ['ejb-client', 'client'],
  ['javadoc', 'javadoc'],
  ['java-source', 'sources'],
]);

export function toDependency(written: PomDependency): Dependency {
  const { group, artifact, type } = written;
  const impliedClassifier = JAR_TYPES.get(type);
  return {
    coordinate: {
      group,
      artifact,
      version: written.version ?? '',
      classifier: written.classifier || (impliedClassifier ?? ''),
      extension: impliedClassifier === undefined ? type : 'jar',
    },
    scope: written.scope || 'compile',
    optional: written.optional?.toLowerCase() === 'true',
    exclusions: written.exclusions,
    onClasspath: impliedClassifier !== undefined && type !== 'java-source',
    followsChildren: !['war', 'ear', 'rar'].includes(type),
    local: Boolean(written.systemPath),
  };
}
