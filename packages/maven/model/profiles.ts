import { createInterpolator, type Properties } from './interpolate';
import { InvalidPom, type Activation, type Pom, type Profile } from './pom';

export interface ActivationContext {
  /** What a `<property>` condition sees. A POM's own properties are never among them. */
  properties: Properties;
  /** Absent where no file counts as present, as for a downloaded POM, whose answer must not depend on the host. */
  fileExists?: (file: string) => boolean;
  /** The project's folder, which relative files start from. A downloaded POM has none. */
  basedir?: string;
  /** Profiles that the user has switched on by id. */
  named?: string[];
}

export function activePomProfiles(pom: Pom, context: ActivationContext): Profile[] {
  const text = createInterpolator([
    (name) => (/^(project\.)?basedir$/.test(name) ? context.basedir : undefined),
    (name) => pom.properties.get(name),
    (name) => context.properties.get(name),
  ]);
  const active = pom.profiles.filter(
    ({ id, activation }) => context.named?.includes(id) || (activation && conditionsHold(activation, context, text)),
  );
  return active.length > 0 ? active : pom.profiles.filter(({ activation }) => activation?.byDefault);
}

export function conditionsHold(
  { jdk, os, property, file }: Activation,
  context: ActivationContext,
  text: (written: string) => string,
): boolean {
  const system = (name: string): string => context.properties.get(name) ?? '';
  const results = [
    jdk === undefined ? undefined : jdkMatches(text(jdk), system('java.version')),
    os && osMatches(os, system, text),
    property && propertyMatches(text(property.name ?? ''), text(property.value ?? ''), system),
    file && fileMatches(file, context, text),
  ].filter((result) => result !== undefined);
  return results.length > 0 && results.every(Boolean);
}

function negatable(condition: string, test: (value: string) => boolean): boolean {
  return condition.startsWith('!') ? !test(condition.slice(1)) : test(condition);
}

function jdkMatches(condition: string, version: string): boolean {
  if (!/^[[(]/.test(condition)) return negatable(condition, (prefix) => version.startsWith(prefix));
  // Maven passes over a piece that has no bracket, so of a union it reads the first interval alone.
  const [lower = '', upper = ''] = condition.split(',').filter((piece) => /^[[(]|[\])]$|^$/.test(piece));
  const fromLower = compareWithBound(version, lower, 1);
  return fromLower === 0 || (fromLower > 0 && compareWithBound(version, upper, -1) <= 0);
}

/** Compares three numbers. `inside` is the answer for an open end. NaN, which fails every test, for a bad number. */
function compareWithBound(version: string, bound: string, inside: number): number {
  const value = bound.replace(/^[[(]/.test(bound) ? /^[[(]/ : /[\])]$/, '').trim();
  if (value === '') return inside;
  const [actual, wanted] = [version.split('.'), value.split('.')];
  for (let index = 0; index < 3; index++) {
    const difference = Number(actual[index] ?? 0) - Number(wanted[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return /^\[|\]$/.test(bound) ? 0 : -inside;
}

function osMatches(
  os: NonNullable<Activation['os']>,
  system: (name: string) => string,
  text: (written: string) => string,
): boolean {
  const name = system('os.name').toLowerCase();
  const holds = (condition: string | undefined, test: (value: string) => boolean): boolean =>
    condition === undefined || negatable(text(condition).toLowerCase(), test);
  return (
    (os.name ?? os.family ?? os.arch ?? os.version) !== undefined &&
    holds(os.family, (family) => family === 'unix' || name.includes(family)) &&
    holds(os.name, (wanted) => wanted === name) &&
    holds(os.arch, (wanted) => wanted === system('os.arch')) &&
    holds(os.version, (wanted) => osVersionMatches(wanted, system('os.version')))
  );
}

function osVersionMatches(wanted: string, actual: string): boolean {
  try {
    return wanted.startsWith('regex:') ? new RegExp(`^(?:${wanted.slice(6)})$`).test(actual) : wanted === actual;
  } catch {
    throw new InvalidPom(`a profile's <os> has the bad pattern ${wanted}`);
  }
}

function propertyMatches(condition: string, value: string, system: (name: string) => string): boolean {
  const name = condition.replace(/^!/, '');
  if (name === '') throw new InvalidPom("a profile's <property> has no name");
  if (value !== '') return negatable(value, (wanted) => wanted === system(name));
  return negatable(condition, () => system(name) !== '');
}

function fileMatches(
  { exists, missing }: NonNullable<Activation['file']>,
  context: ActivationContext,
  text: (written: string) => string,
): boolean {
  const written = text(exists || missing || '');
  const file = /^(\/|[A-Za-z]:[\\/])/.test(written)
    ? written
    : written && context.basedir && `${context.basedir}/${written}`;
  return Boolean(file) && (context.fileExists?.(file ?? '') ?? false) === Boolean(exists);
}
