const TIMESTAMPED = /^(.*-)?\d{8}\.\d{6}-\d+$/;

export function isSnapshot(version: string): boolean {
  return version.endsWith('SNAPSHOT') || TIMESTAMPED.test(version);
}

/** `1.0-SNAPSHOT` for `1.0-20240102.030405-6`; any other version as it is. */
export function baseVersion(version: string): string {
  return version.replace(TIMESTAMPED, '$1SNAPSHOT');
}
