import { matchesModule, type Coordinate, type ModulePattern } from '../../manifest';

export const FLINK_GROUP = 'org.apache.flink';

/** The cluster's logging. A second copy in the jar is at best unused. */
export const LOGGING: ModulePattern[] = ['org.slf4j', 'log4j', 'org.apache.logging.log4j'].map((group) => ({
  group,
  artifact: '*',
}));

const LEFT_OUT: ModulePattern[] = [
  ...LOGGING,
  { group: 'com.google.code.findbugs', artifact: 'jsr305' },
  { group: FLINK_GROUP, artifact: 'flink-shaded-force-shading' },
  { group: FLINK_GROUP, artifact: 'force-shading' },
];

/** The APIs and the runtime: in every cluster's lib/, and always loaded from there. */
const CORE =
  /^flink-(dist|core|core-api|java|runtime|clients|optimizer|streaming-java|datastream(-api)?|table-(common|runtime|planner(-loader)?|api-java(-bridge|-uber)?))(_2\.\d+)?$/;

/** Projects in Flink's group that are released on their own, with their own version numbers. */
const SEPARATE_PROJECTS =
  /^(flink-(shaded|cdc|ml|kubernetes-(operator|standalone|webhook)|autoscaler|agents|table-store|statefun|connector-parent|ci-tools)|statefun|force-shading|frocksdb|forst)/;

/** Connectors that are still part of Flink's own release. */
const BUILT_IN_CONNECTORS = /^flink-connector-(base|files|datagen|test-utils)$/;

export function isLeftOut(module: ModulePattern): boolean {
  return LEFT_OUT.some((pattern) => matchesModule(pattern, module));
}

export function isCore({ group, artifact }: ModulePattern): boolean {
  return group === FLINK_GROUP && CORE.test(artifact);
}

export function isSeparateConnector({ group, artifact }: ModulePattern): boolean {
  return group === FLINK_GROUP && /^flink-(sql-)?connector-/.test(artifact) && !BUILT_IN_CONNECTORS.test(artifact);
}

/** `2.2` for a connector of version `5.0.0-2.2`. */
export function connectorTarget({ group, version }: Coordinate): string | undefined {
  return group === FLINK_GROUP ? /^\d+\.\d+\.\d+-([12]\.\d{1,2})$/.exec(version)?.[1] : undefined;
}

/** Whether an artifact's version is a Flink version. */
export function isReleasedWithFlink(coordinate: Coordinate): boolean {
  const { group, artifact, version } = coordinate;
  if (group !== FLINK_GROUP || SEPARATE_PROJECTS.test(artifact) || artifact.endsWith('-cdc')) return false;
  // Until Flink 1.17 connectors had Flink's version. Their own numbering starts at 1.0 or at 3.0.
  if (isSeparateConnector(coordinate)) return /^1\.([5-9]|1\d|20)\.\d+$/.test(version);
  return /^[12]\./.test(version) && connectorTarget(coordinate) === undefined;
}

export function majorOf(version: string): string {
  return version.split('.')[0] ?? '';
}

export function minorOf(version: string): string {
  return /^\d+\.\d+/.exec(version)?.[0] ?? version;
}
