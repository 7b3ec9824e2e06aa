export interface Coordinate {
  group: string;
  artifact: string;
  /** Empty where it is left to management. */
  version: string;
  classifier: string;
  extension: string;
}

/** Either field may be `*`. */
export interface ModulePattern {
  group: string;
  artifact: string;
}

export type Scope = 'compile' | 'provided' | 'runtime' | 'test' | 'system';

const NOTATION = /^([\w.-]+):([\w.-]+)(?::([^:@/\\]*)(?::([^\s:@/\\]+))?)?(?:@([\w.-]+))?$/;

/** Reads `group:artifact[:version[:classifier]][@extension]`. */
export function parseCoordinate(text: string): Coordinate | undefined {
  const [, group, artifact, version = '', classifier = '', extension = 'jar'] = NOTATION.exec(text) ?? [];
  return group && artifact ? { group, artifact, version, classifier, extension } : undefined;
}

export function formatCoordinate({ group, artifact, version, classifier, extension }: Coordinate): string {
  const tail = classifier ? `:${version}:${classifier}` : version && `:${version}`;
  return `${group}:${artifact}${tail}${extension === 'jar' ? '' : `@${extension}`}`;
}

/** Everything but the version: what may be on a class path only once. */
export function artifactKey(coordinate: Coordinate): string {
  return formatCoordinate({ ...coordinate, version: '' });
}

export function moduleKey({ group, artifact }: ModulePattern): string {
  return `${group}:${artifact}`;
}

export function matchesModule(pattern: ModulePattern, { group, artifact }: ModulePattern): boolean {
  return (
    (pattern.group === '*' || pattern.group === group) && (pattern.artifact === '*' || pattern.artifact === artifact)
  );
}

/** The name that a repository gives the file. */
export function artifactFileName({ artifact, version, classifier, extension }: Coordinate): string {
  return `${artifact}-${version}${classifier && `-${classifier}`}.${extension}`;
}
