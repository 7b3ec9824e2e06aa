import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import { temporaryFolder, type Files } from './folders';
import { zipBytes } from './java';

export interface WheelSpec {
  requires?: string[];
  /** Default: one pure wheel. */
  tags?: string[];
  /** Default: a package whose TAG says which wheel it came from. */
  files?: Files;
}

/** Wheels by file name, from specs by `name==version`. */
export function wheelFiles(specs: Record<string, WheelSpec>): Record<string, Buffer> {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([pin, { requires = [], tags = ['py3-none-any'], files }]) =>
      tags.map((tag) => {
        const [name = '', version] = pin.split('==');
        const module = name.replaceAll('-', '_');
        const info = `${module}-${version}.dist-info`;
        const extras = requires.flatMap((requirement) => /extra == '(\w+)'/.exec(requirement)?.[1] ?? []);
        const headers = [
          ...requires.map((requirement) => `Requires-Dist: ${requirement}`),
          ...extras.map((extra) => `Provides-Extra: ${extra}`),
        ];
        const content: Files = {
          ...(files ?? { [`${module}/__init__.py`]: `TAG = '${tag}'\n` }),
          [`${info}/METADATA`]: [
            'Metadata-Version: 2.1',
            `Name: ${name}`,
            `Version: ${version}`,
            ...headers,
            '',
            'About.',
          ].join('\n'),
          [`${info}/WHEEL`]: `Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: ${tag}\n`,
        };
        const record = Object.entries(content).map(
          ([file, bytes]) =>
            `${file},sha256=${createHash('sha256').update(bytes).digest('base64url')},${bytes.length}\n`,
        );
        return [
          `${module}-${version}-${tag}.whl`,
          zipBytes({ ...content, [`${info}/RECORD`]: `${record.join('')}${info}/RECORD,,\n` }),
        ];
      }),
    ),
  );
}

/** The files of a PEP 503 index of these distributions. */
export function indexFiles(distributions: Record<string, Buffer>): Files {
  const files: Files = {};
  for (const [file, bytes] of Object.entries(distributions)) {
    const page = `simple/${file.split('-')[0]?.replaceAll('_', '-')}/index.html`;
    const link = `<a href="../../files/${file}#sha256=${createHash('sha256').update(bytes).digest('hex')}">${file}</a>\n`;
    files[page] = String(files[page] ?? '') + link;
    files[`files/${file}`] = bytes;
  }
  return files;
}

export function fileIndex(distributions: Record<string, Buffer>): { folder: string; url: string } {
  const folder = temporaryFolder(indexFiles(distributions));
  return { folder, url: `${pathToFileURL(folder).href}/simple` };
}
