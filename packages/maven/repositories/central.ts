import { PackageURL, UrlConverter } from '@socketregistry/packageurl-js';
import type { Repository } from '../model/pom';

/** Maven Central, at the address that the package URL convention gives it. */
export function centralRepository(): Repository {
  const sample = UrlConverter.toDownloadUrl(PackageURL.fromString('pkg:maven/g/a@1'));
  if (!sample) throw new Error('packageurl-js no longer knows where Maven artifacts are');
  return {
    id: 'central',
    url: new URL('../../..', sample.url).href,
    releases: true,
    snapshots: false,
    trusted: true,
    byDefault: true,
  };
}
