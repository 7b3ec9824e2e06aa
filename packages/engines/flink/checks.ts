import type { Finding } from '../../diagnostics';
import { moduleKey, type LockedArtifact } from '../../manifest';
import type { LockedGraph } from '../locked-graph';
import { connectorTarget, FLINK_GROUP, isCore, isReleasedWithFlink, majorOf, minorOf } from './modules';

export function checkFlinkJob(graph: LockedGraph, flink: string): Finding[] {
  const artifacts = graph.artifacts.filter(({ scope }) => scope !== 'test');
  const bundled = artifacts.filter(({ scope }) => scope === 'compile' || scope === 'runtime');
  return [
    ...checkCore(graph, bundled),
    ...checkHadoop(graph, bundled),
    ...checkModuleVersions(graph, artifacts, flink),
    ...artifacts.flatMap((artifact) => checkConnector(graph, artifact, flink)),
  ];
}

function checkCore(graph: LockedGraph, bundled: LockedArtifact[]): Finding[] {
  const culprits = topmost(
    graph,
    bundled.filter(({ id }) => isCore(id)),
  );
  if (culprits.length === 0) return [];
  return [
    {
      code: 'flink-core-bundled',
      level: 'warn',
      message: "Flink's core goes into the jar, though the cluster has it and will load its own",
      details: culprits.flatMap((artifact) => graph.chainTo(artifact)),
      hint: moveToProvided(culprits),
    },
  ];
}

function checkHadoop(graph: LockedGraph, bundled: LockedArtifact[]): Finding[] {
  // Flink's wrappers for Hadoop's input formats are the one case where its own docs bundle Hadoop.
  if (bundled.some(({ id }) => id.group === FLINK_GROUP && id.artifact.startsWith('flink-hadoop-compatibility')))
    return [];
  const isHadoop = ({ id }: LockedArtifact): boolean =>
    id.group === 'org.apache.hadoop' && id.artifact !== 'hadoop-annotations';
  const culprits = topmost(graph, bundled.filter(isHadoop));
  if (culprits.length === 0) return [];
  return [
    {
      code: 'hadoop-bundled',
      level: 'warn',
      message: "Hadoop goes into the jar, where it will clash with the cluster's",
      details: culprits.flatMap((artifact) => graph.chainTo(artifact)),
      hint: `${moveToProvided(culprits)}, and give the cluster Hadoop through HADOOP_CLASSPATH`,
    },
  ];
}

function checkModuleVersions(graph: LockedGraph, artifacts: LockedArtifact[], flink: string): Finding[] {
  const differing = artifacts.filter(({ id }) => isReleasedWithFlink(id) && id.version !== flink);
  // What a connector brings of another patch release is its authors' choice, and works.
  const culprits = topmost(
    graph,
    differing.filter(({ id, via }) => !via || minorOf(id.version) !== minorOf(flink)),
  );
  if (culprits.length === 0) return [];
  const indirect = culprits.find(({ via }) => via);
  return [
    {
      code: 'flink-version-mismatch',
      level: culprits.some(({ id }) => majorOf(id.version) !== majorOf(flink)) ? 'error' : 'warn',
      message: `The job is for Flink ${flink}, but has Flink modules of another version`,
      details: culprits.flatMap((artifact) => graph.chainTo(artifact)),
      hint: indirect
        ? `add ${moduleKey(indirect.id)}:${flink} to \`versions\`, or use a release of the library for this Flink`
        : 'leave the version out: it then follows `flink`',
    },
  ];
}

function checkConnector(graph: LockedGraph, artifact: LockedArtifact, flink: string): Finding[] {
  const target = connectorTarget(artifact.id);
  if (target === undefined || target === minorOf(flink)) return [];
  if (graph.pathTo(artifact).some((above) => above !== artifact && connectorTarget(above.id) === target)) return [];
  return [
    {
      code: 'connector-mismatch',
      level: majorOf(target) === majorOf(flink) ? 'warn' : 'error',
      message: `${artifact.id.artifact} ${artifact.id.version} was built for Flink ${target}, not ${minorOf(flink)}`,
      details: graph.chainTo(artifact),
      hint: `use a version of it that ends in -${minorOf(flink)}`,
    },
  ];
}

/** Those not reached through another of them: mending these mends the rest. */
function topmost(graph: LockedGraph, artifacts: LockedArtifact[]): LockedArtifact[] {
  return artifacts.filter((artifact) => graph.pathTo(artifact).find((above) => artifacts.includes(above)) === artifact);
}

function moveToProvided(culprits: LockedArtifact[]): string {
  const names = culprits.map(({ id }) => moduleKey(id)).join(', ');
  return `${culprits.some(({ via }) => via) ? 'list' : 'move'} ${names} under \`provided\``;
}
