import type { Finding } from '../diagnostics';
import type { LockedArtifact } from '../manifest';
import type { LockedGraph } from './locked-graph';

export function checkScalaVersions(graph: LockedGraph): Finding[] {
  const firstOfVersion = new Map<string, LockedArtifact>();
  // Direct dependencies first: they are the lines that the user can change.
  const candidates = graph.artifacts.filter(({ scope }) => scope !== 'test');
  for (const artifact of [...candidates.filter(({ via }) => !via), ...candidates]) {
    const version = scalaVersionOf(artifact);
    if (version && !firstOfVersion.has(version)) firstOfVersion.set(version, artifact);
  }
  const versions = [...firstOfVersion.keys()].sort();
  // Scala 3 runs on the 2.13 standard library, and the two mix.
  if (new Set(versions.map((version) => (version === '3' ? '2.13' : version))).size < 2) return [];
  return [
    {
      code: 'scala-mismatch',
      level: 'error',
      message: `Scala ${versions.join(' and ')} libraries cannot share a class path`,
      details: [...firstOfVersion.values()].flatMap((artifact) => graph.chainTo(artifact)),
      hint: `use artifacts whose names all end in ${versions.map((version) => `_${version}`).join(', or all in ')}`,
    },
  ];
}

function scalaVersionOf({ id }: LockedArtifact): string | undefined {
  if (id.group === 'org.scala-lang' && id.artifact === 'scala-library') return /^2\.\d+/.exec(id.version)?.[0];
  // Hadoop's hadoop-shaded-protobuf_3_25 and Geronimo's _2.0_spec are no Scala libraries.
  return /(?<!_\d+)_(2\.1[0-3]|3)$/.exec(id.artifact)?.[1];
}
