import { fail } from '../../diagnostics';
import { artifactFileName, formatCoordinate, type Coordinate, type ModulePattern } from '../../manifest';
import { baseVersion } from '../versions/snapshot';

/** A snapshot's folder keeps `-SNAPSHOT`, while its files carry the build's timestamp. */
export function artifactPath(coordinate: Coordinate, build = coordinate.version): string {
  return modulePath(coordinate, baseVersion(coordinate.version), artifactFileName({ ...coordinate, version: build }));
}

export function metadataPath(module: ModulePattern, ...version: [string] | []): string {
  return modulePath(module, ...version, 'maven-metadata.xml');
}

/** Names come from downloaded POMs, and must not be able to leave the repository's folder. */
function modulePath({ group, artifact }: ModulePattern, ...below: string[]): string {
  const segments = [...group.split('.'), artifact, ...below];
  if (segments.some((segment) => /^\.{0,2}$|[/\\\0]/.test(segment))) {
    const name = formatCoordinate({ group, artifact, version: below[0] ?? '', classifier: '', extension: 'jar' });
    fail({
      code: 'not-found',
      message: `${name} cannot name a file in a repository`,
      hint: 'correct the name, or exclude it',
    });
  }
  return segments.join('/');
}
