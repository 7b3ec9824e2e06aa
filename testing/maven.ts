import * as path from 'node:path';
import { parseManifest, type Coordinate } from '../packages/manifest';
import { TOOLS_FOLDER } from './tools';

/** Maven's own downloads, apart from the user's ~/.m2, from which jobpack would take jars. */
export const MAVEN_REPOSITORY = path.join(TOOLS_FOLDER, 'maven-repository');

export const MAVEN_FLAGS = ['--batch-mode', '--no-transfer-progress', `-Dmaven.repo.local=${MAVEN_REPOSITORY}`];

/** The pom.xml that declares what a manifest does. `more` goes inside <project>. */
export function pomFor(manifestText: string, more = ''): string {
  const { dependencies, boms, versions, flink, java } = parseManifest(manifestText, 'jobpack.yaml', '/');
  const entry = (coordinate: Coordinate, extra = ''): string => {
    const { group, artifact, version, classifier, extension } = coordinate;
    const fields = { groupId: group, artifactId: artifact, version, classifier, type: extension };
    const tags = Object.entries(fields).flatMap(([tag, value]) => (value ? [`<${tag}>${value}</${tag}>`] : []));
    return `<dependency>${tags.join('')}${extra}</dependency>\n`;
  };
  const declared = dependencies.map(({ coordinate, scope, exclusions }) => {
    const version = coordinate.version || (coordinate.group === 'org.apache.flink' ? (flink ?? '') : '');
    const excluded = exclusions.map(
      ({ group, artifact }) => `<exclusion><groupId>${group}</groupId><artifactId>${artifact}</artifactId></exclusion>`,
    );
    return entry({ ...coordinate, version }, `<scope>${scope}</scope><exclusions>${excluded.join('')}</exclusions>`);
  });
  const managed = [
    ...versions.map(({ coordinate }) => entry(coordinate)),
    ...boms.map(({ coordinate }) => entry({ ...coordinate, extension: 'pom' }, '<scope>import</scope>')),
  ];
  return `<project>
<modelVersion>4.0.0</modelVersion><groupId>bench</groupId><artifactId>job</artifactId><version>1</version>
<properties>
<maven.compiler.release>${java ?? 17}</maven.compiler.release><project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
</properties>
<dependencyManagement><dependencies>${managed.join('')}</dependencies></dependencyManagement>
<dependencies>${declared.join('')}</dependencies>
${more}
</project>`;
}
