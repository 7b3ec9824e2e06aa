import type { Coordinate } from '../../manifest';
import type { VersionListing } from '../model/pom-source';
import { child, childText, listed, parseXml, XmlError, type XmlElement } from '../xml';

/** A maven-metadata.xml. Times are `yyyyMMddHHmmss`, so they compare as text. */
export interface Metadata extends VersionListing {
  updated: string;
  /** The newest build of one of a snapshot's files. */
  buildOf(coordinate: Coordinate): { version: string; updated: string } | undefined;
}

/** Nothing for a file that is not XML, which Maven passes over too. */
export function parseMetadata(bytes: Uint8Array): Metadata | undefined {
  let versioning: XmlElement | undefined;
  try {
    versioning = child(parseXml(bytes), 'versioning');
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
  const updated = childText(versioning, 'lastUpdated') ?? '';
  return {
    updated,
    versions: listed(versioning, 'versions', 'version').map(({ text }) => text),
    latest: childText(versioning, 'latest') || undefined,
    release: childText(versioning, 'release') || undefined,
    buildOf({ version, classifier, extension }) {
      const builds = listed(versioning, 'snapshotVersions', 'snapshotVersion');
      const build = builds.find(
        (entry) => (childText(entry, 'classifier') ?? '') === classifier && childText(entry, 'extension') === extension,
      );
      if (build) return { version: childText(build, 'value') || version, updated: childText(build, 'updated') ?? '' };
      // Maven 2 wrote one timestamp for all of a snapshot's files.
      const [timestamp, number] = ['timestamp', 'buildNumber'].map((name) =>
        childText(child(versioning, 'snapshot'), name),
      );
      if (builds.length > 0 || !timestamp || !(Number(number) > 0)) return undefined;
      return { version: version.replace(/SNAPSHOT$/, `${timestamp}-${number}`), updated };
    },
  };
}
