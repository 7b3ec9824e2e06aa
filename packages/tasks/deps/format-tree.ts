import { formatBytes, formatCount } from '../../diagnostics';
import { parseCoordinate } from '../../manifest';
import type { DependencyReport, ReportedArtifact, ReportedRequest } from './dependency-report';

interface Branch {
  text: string;
  /** The id whose dependencies go below it. */
  opens?: string;
}

/** Each artifact once, where it won. A request for another version stands where it lost. */
export function formatTree(name: string, { maven, python }: DependencyReport): string[] {
  const branches = new Map<string | undefined, Branch[]>();
  const add = (parent: string | undefined, branch: Branch): void =>
    void branches.set(parent, [...(branches.get(parent) ?? []), branch]);
  for (const artifact of maven) add(artifact.parent, { text: describeWinner(artifact), opens: artifact.id });
  for (const artifact of maven) {
    for (const request of artifact.requests.filter((candidate) => lostItsVersion(candidate, artifact))) {
      add(request.path.at(-1), { text: `${request.asked}  lost to ${versionOf(artifact)}` });
    }
  }
  const draw = (parent: string | undefined, indent: string): string[] =>
    (branches.get(parent) ?? []).flatMap(({ text, opens }, index, all) => {
      const last = index === all.length - 1;
      return [`${indent}${last ? '└─' : '├─'} ${text}`, ...(opens ? draw(opens, indent + (last ? '   ' : '│  ')) : [])];
    });

  const bundled = maven.filter((artifact) => artifact.bundled);
  const size = formatBytes(bundled.reduce((total, artifact) => total + (artifact.size ?? 0), 0));
  const jvm = [
    `${name}: ${formatCount(maven.length, 'artifact')}, ${bundled.length} in the jar (${size})`,
    ...draw(undefined, ''),
  ];
  if (python.length === 0) return jvm;
  const packages = python.toSorted(
    (left, right) => Number(left.scope !== 'compile') - Number(right.scope !== 'compile'),
  );
  return [
    ...(maven.length > 0 ? [...jvm, ''] : []),
    `${name}: ${formatCount(python.length, 'Python package')}, ${python.filter(({ scope }) => scope === 'compile').length} shipped`,
    ...packages.map((entry) => `   ${entry.name} ${entry.version}  ${entry.scope}`),
  ];
}

export function versionOf({ id }: ReportedArtifact): string {
  return parseCoordinate(id)?.version ?? '';
}

function lostItsVersion({ won, asked }: ReportedRequest, artifact: ReportedArtifact): boolean {
  const version = parseCoordinate(asked)?.version ?? '';
  return !won && version !== versionOf(artifact) && !/^[[(]/.test(version);
}

function describeWinner({ id, scope, size, bundled, requests }: ReportedArtifact): string {
  const asked = requests.find(({ won }) => won)?.asked;
  const leftOut = !bundled && (scope === 'compile' || scope === 'runtime');
  return [
    id,
    scope,
    size === undefined ? '' : formatBytes(size),
    asked === id ? '' : `asked for as ${asked}`,
    leftOut ? 'not in the jar' : '',
  ]
    .filter(Boolean)
    .join('  ');
}
