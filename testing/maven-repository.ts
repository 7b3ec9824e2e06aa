import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { temporaryFolder, type Files } from './folders';
import { zipBytes } from './java';

/** A published module: the XML inside its <project>, or that and more. */
export type Module = string | { pom?: string; rawPom?: string | Uint8Array; noPom?: true; jar?: Files; files?: Files };

/** By `group:artifact:version`, where a missing group is `g`. */
export type Modules = Record<string, Module>;

export function splitId(id: string): { group: string; artifact: string; version: string } {
  const parts = id.split(':');
  const [group = '', artifact = '', version = ''] = parts.length < 3 ? ['g', ...parts] : parts;
  return { group, artifact, version };
}

function idXml(id: string): string {
  const { group, artifact, version } = splitId(id);
  return `<groupId>${group}</groupId><artifactId>${artifact}</artifactId>${version && `<version>${version}</version>`}`;
}

/** From words such as `lib:1 runtime optional -excluded type=pom`. */
export function dependency(words: string): string {
  const [id = '', ...flags] = words.split(' ');
  const exclusions = flags
    .filter((flag) => flag.startsWith('-'))
    .map((flag) => `<exclusion>${idXml(flag.includes(':') ? `${flag.slice(1)}:` : flag.slice(1))}</exclusion>`);
  const fields = flags
    .filter((flag) => !flag.startsWith('-'))
    .map((flag) =>
      flag === 'optional' ? ['optional', 'true'] : flag.includes('=') ? flag.split('=') : ['scope', flag],
    )
    .map(([tag, value]) => `<${tag}>${value}</${tag}>`);
  return `<dependency>${idXml(id)}${fields.join('')}${exclusions.length > 0 ? `<exclusions>${exclusions.join('')}</exclusions>` : ''}</dependency>`;
}

export const needs = (...entries: string[]): string =>
  `<dependencies>${entries.map(dependency).join('')}</dependencies>`;
export const manages = (...entries: string[]): string =>
  `<dependencyManagement>${needs(...entries)}</dependencyManagement>`;
export const parent = (id: string): string => `<parent>${idXml(id)}</parent>`;
export const PACKAGING_POM = '<packaging>pom</packaging>';

export function pomXml(id: string, body = ''): string {
  return `<project><modelVersion>4.0.0</modelVersion>${idXml(id)}${body}</project>`;
}

/** The files of a repository in Maven's layout, with checksums and lists of versions. */
export function repositoryFiles(modules: Modules): Files {
  const files: Files = {};
  const versions = new Map<string, string[]>();
  for (const [id, written] of Object.entries(modules)) {
    const module = typeof written === 'string' ? { pom: written } : written;
    const { group, artifact, version } = splitId(id);
    const folder = `${group.replaceAll('.', '/')}/${artifact}`;
    const stem = `${folder}/${version}/${artifact}-${version}`;
    versions.set(folder, [...(versions.get(folder) ?? []), version]);
    if (!module.noPom) files[`${stem}.pom`] = module.rawPom ?? pomXml(id, module.pom);
    files[`${stem}.jar`] = zipBytes(module.jar ?? { [`${artifact}.txt`]: id });
    for (const [suffix, content] of Object.entries(module.files ?? {})) files[stem + suffix] = content;
  }
  for (const [folder, listed] of versions) {
    const entries = listed.map((version) => `<version>${version}</version>`).join('');
    const newest = `<latest>${listed.at(-1)}</latest><release>${listed.at(-1)}</release>`;
    files[`${folder}/maven-metadata.xml`] =
      `<metadata><versioning>${newest}<versions>${entries}</versions></versioning></metadata>`;
  }
  return withChecksums(files);
}

export function withChecksums(files: Files): Files {
  const sums = Object.entries(files).map(([name, content]): [string, string] => [
    `${name}.sha1`,
    createHash('sha1').update(content).digest('hex'),
  ]);
  return { ...files, ...Object.fromEntries(sums) };
}

export function fileRepository(modules: Modules): { folder: string; url: string } {
  const folder = temporaryFolder(repositoryFiles(modules));
  return { folder, url: pathToFileURL(folder).href };
}
