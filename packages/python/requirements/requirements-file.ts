import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, type Location } from '../../diagnostics';
import type { Reader } from './reader';
import { parseRequirement, type Requirement } from './requirement';

export type Role = 'wanted' | 'constraints';

const SHORT_OPTIONS: Record<string, string> = {
  r: 'requirement',
  c: 'constraint',
  e: 'editable',
  i: 'index-url',
  f: 'find-links',
};
/** Those that choose an index or a kind of file. uv gets them as they are. */
const PASSED_ON = [
  'index-url',
  'extra-index-url',
  'no-index',
  'find-links',
  'trusted-host',
  'pre',
  'only-binary',
  'no-binary',
];
const WITHOUT_EFFECT = ['require-hashes', 'prefer-binary', 'use-feature'];

/** Reads pip's requirements format, and the files that it includes. */
export function readRequirementsFile(
  reader: Reader,
  file: string,
  role: Role,
  namedAt: Location,
  including: string[] = [],
): void {
  if (including.includes(file)) {
    fail({
      code: 'requirement-invalid',
      message: `${reader.locate(file).file} includes itself`,
      details: [{ location: namedAt, text: '' }],
      hint: 'remove that line',
    });
  }
  const folder = path.dirname(file);
  for (const { text, line } of logicalLines(reader.text(file, namedAt))) {
    const location = reader.locate(file, line);
    const [, long, short = '', written = ''] = /^(?:--([\w-]+)[=\s]*|-(\w)\s*)(.*)$/.exec(text) ?? [];
    const option = long ?? SHORT_OPTIONS[short] ?? short;
    const value = written.replace(/^(["'])(.*)\1$/, '$2');
    if (option === '' || option === 'editable') {
      addRequirement(reader, role, readLine(option ? value : text, folder, reader.projectFolder, location));
    } else if (option === 'constraint' && value.includes('://')) {
      reader.result.constraintUrls.push(value);
    } else if (option === 'requirement' || option === 'constraint') {
      const nested = path.resolve(folder, value.replaceAll('\\', '/'));
      readRequirementsFile(reader, nested, option === 'constraint' ? 'constraints' : role, location, [
        ...including,
        file,
      ]);
    } else if (PASSED_ON.includes(option)) {
      const isFolder = option === 'find-links' && !value.includes('://');
      reader.result.options.push(
        `--${option} ${isFolder ? pathToFileURL(path.resolve(folder, value)).href : value}`.trim(),
      );
    } else if (!WITHOUT_EFFECT.includes(option)) {
      fail({
        code: 'requirement-invalid',
        message: `${option} is no option of a requirements file`,
        details: [{ location, text: '' }],
        hint: 'remove that line',
      });
    }
  }
}

function logicalLines(text: string): { text: string; line: number }[] {
  const lines: { text: string; line: number }[] = [];
  let continues = false;
  for (const [index, physical] of text.split('\n').entries()) {
    const content = physical.replace(/(^|\s)#.*/, '').trimEnd();
    const previous = continues ? lines.at(-1) : undefined;
    continues = content.endsWith('\\');
    const part = continues ? content.slice(0, -1) : content;
    if (previous) previous.text += part;
    else lines.push({ text: part, line: index + 1 });
  }
  return lines.map(({ text, line }) => ({ text: text.trim(), line })).filter(({ text }) => text !== '');
}

function readLine(text: string, folder: string, projectFolder: string, location: Location): Requirement {
  const hashes = [...text.matchAll(/--hash[=\s]+sha256:([0-9a-f]{64})/gi)].map(([, hash = '']) => hash.toLowerCase());
  const bare = text.replace(/\s+--(hash|config-settings|global-option)\b.*/, '');
  // pip takes a path from where it runs, which is usually the project's folder, and not from the file.
  const named = /^\.[^[;]*/.exec(bare)?.[0].trim() ?? '.';
  const base = fs.existsSync(path.resolve(folder, named)) && named !== '.' ? folder : projectFolder;
  return {
    ...parseRequirement(bare, bare.startsWith('.') ? base : folder, location),
    hashes: hashes.length > 0 ? hashes : undefined,
  };
}

/** `-e .` asks for the job itself. Its code is shipped as sources, so only what it requires counts. */
export function addRequirement(reader: Reader, role: Role | 'provided', requirement: Requirement): void {
  if (requirement.path !== reader.projectFolder) return void reader.result[role].push(requirement);
  const file = ['pyproject.toml', 'setup.py']
    .map((name) => path.join(reader.projectFolder, name))
    .find((candidate) => declaresProject(reader, candidate));
  if (file && role === 'wanted') reader.result.projectFiles.push(file);
}

/** A pyproject.toml may hold nothing but other tools' settings. */
function declaresProject(reader: Reader, file: string): boolean {
  const text = reader.optionalText(file);
  return text !== undefined && (file.endsWith('.py') || /^\[(project|tool\.poetry)\]/m.test(text));
}
