import { architectureOf, minorOf, type PythonTarget } from './target';

export interface WheelName {
  name: string;
  version: string;
  build: number;
  /** Each `python-abi-platform` that it stands for. */
  tags: string[];
}

/** The names that glibc versions had before PEP 600. */
const LEGACY_PLATFORMS = new Map([
  [17, 'manylinux2014'],
  [12, 'manylinux2010'],
  [5, 'manylinux1'],
]);

export function parseWheelName(file: string): WheelName | undefined {
  const [, name, version, build, pythons = '', abis = '', platforms = ''] =
    /^([^-]+)-([^-]+)(?:-(\d[^-]*))?-([^-]+)-([^-]+)-([^-]+)\.whl$/.exec(file) ?? [];
  if (!name || !version) return undefined;
  const tags = pythons
    .split('.')
    .flatMap((python) =>
      abis.split('.').flatMap((abi) => platforms.split('.').map((platform) => `${python}-${abi}-${platform}`)),
    );
  return { name, version, build: build ? parseInt(build, 10) : -1, tags };
}

/** Every tag that the target's pip accepts, best first, in the order of the `packaging` library. */
export function acceptedTags(target: PythonTarget): string[] {
  const minor = minorOf(target.version);
  const architecture = architectureOf(target);
  const downFrom = (first: number, last: number): number[] =>
    Array.from({ length: first - last + 1 }, (_, index) => first - index);
  const platforms = [
    ...downFrom(minorOf(target.glibc), architecture === 'x86_64' ? 5 : 17)
      .flatMap((glibc) => [`manylinux_2_${glibc}`, LEGACY_PLATFORMS.get(glibc) ?? []].flat())
      .map((name) => `${name}_${architecture}`),
    `linux_${architecture}`,
  ];
  const cpython = `cp3${minor}`;
  const generic = [`py3${minor}`, 'py3', ...downFrom(minor - 1, 0).map((older) => `py3${older}`)];
  const interfaces = [
    ...[cpython, 'abi3', 'none'].map((abi) => `${cpython}-${abi}`),
    ...downFrom(minor - 1, 2).map((older) => `cp3${older}-abi3`),
    ...generic.map((python) => `${python}-none`),
  ];
  return [
    ...interfaces.flatMap((prefix) => platforms.map((platform) => `${prefix}-${platform}`)),
    ...[cpython, ...generic].map((python) => `${python}-none-any`),
  ];
}

/** The wheel that the target's pip would take: the best tag, then the highest build number. */
export function pickWheel<T extends { file: string }>(candidates: T[], target: PythonTarget): T | undefined {
  const tags = acceptedTags(target);
  return candidates
    .flatMap((candidate) => {
      const wheel = parseWheelName(candidate.file);
      const rank = tags.findIndex((tag) => wheel?.tags.includes(tag));
      return wheel && rank >= 0 ? [{ candidate, rank, build: wheel.build }] : [];
    })
    .sort((left, right) => left.rank - right.rank || right.build - left.build)[0]?.candidate;
}
