import { formatLocation } from '../../diagnostics';
import type { VersionRule } from '../../maven';
import type { ReportedArtifact, ReportedRequest } from './dependency-report';
import { versionOf } from './format-tree';

const RULES: Record<VersionRule, string> = {
  unopposed: 'nothing asks for another',
  direct: 'the project asks for it directly',
  managed: "the project's `versions`, a BOM or dependencyManagement fixes it",
  nearest: 'the nearest request wins',
  first: 'of the nearest requests, the first declared wins',
  'highest-in-range': 'it was the highest in its range when it was locked',
  'range-limit': 'a range rules out the version that would otherwise win',
};

export function formatWhy(artifact: ReportedArtifact): string[] {
  const { id, scope, rule, requests } = artifact;
  return [
    `${id} (${scope})`,
    `  version ${versionOf(artifact)}: ${RULES[rule]}`,
    `  scope ${scope}: ${explainScope(artifact)}`,
    ...requests.flatMap(formatRequest),
  ];
}

function explainScope({ requests }: ReportedArtifact): string {
  if (requests.some(({ path }) => path.length === 0)) return "the project's own declaration decides";
  return new Set(requests.flatMap(({ scopes }) => scopes)).size > 1
    ? 'the widest over all paths wins'
    : 'every path gives it';
}

function formatRequest({ path, asked, scopes, won, location }: ReportedRequest): string[] {
  const steps = [...path, `${asked}  (${scopes.join(', ')}${won ? '; chosen' : ''})`];
  const start = location ? `${formatLocation(location)}  ` : '';
  return [
    '',
    ...steps.map((step, depth) => (depth === 0 ? `  ${start}${step}` : `  ${'  '.repeat(depth)}needs ${step}`)),
  ];
}
