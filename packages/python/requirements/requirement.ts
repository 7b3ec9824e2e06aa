import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { fail, type Location } from '../../diagnostics';
import { redactUrl } from '../../system';

export interface Requirement {
  /** Normalised. Absent where only a path or a URL is given. */
  name?: string;
  /** With its brackets, or empty. */
  extras: string;
  /** Such as `>=1.5,<2`, or empty. */
  specifier: string;
  /** An absolute path of a wheel, an sdist or a source folder. */
  path?: string;
  url?: string;
  marker?: string;
  /** SHA-256 hashes, one of which its file must have. */
  hashes?: string[];
  location: Location;
}

/** All that a project asks of Python, from its manifest and from the files that the manifest names. */
export interface Requirements {
  wanted: Requirement[];
  provided: Requirement[];
  constraints: Requirement[];
  constraintUrls: string[];
  /** Absolute paths of pyproject.toml or setup.py files, whose requirements uv reads itself. */
  projectFiles: string[];
  /** Lines such as `--index-url <url>` from requirements files. They may hold credentials. */
  options: string[];
  /** The lock's `declared` lines for all this. */
  declared: string[];
  /** The files and folders that were read, or that will be shipped. */
  inputs: string[];
}

const NAME = /[A-Za-z0-9](?:[\w.-]*[A-Za-z0-9])?/.source;
const EXTRAS = /\[[\w\s,.-]*\]/.source;
const CLAUSE = /\s*(?:===?|~=|!=|<=?|>=?)\s*[\w.*+!-]+\s*/.source;
const NAMED = new RegExp(`^(${NAME})\\s*(${EXTRAS})?\\s*(?:@\\s*(.+)|\\(?((?:${CLAUSE},?)*)\\)?)$`);
const DISTRIBUTION_FILE = /\.(whl|tar\.gz|tgz|tar\.bz2|zip)$/;

export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[-_.]+/g, '-');
}

/** Reads a PEP 508 requirement, or a path or URL as pip takes one. A relative path starts at `base`. */
export function parseRequirement(text: string, base: string, location: Location): Requirement {
  // In a URL a semicolon is an ordinary character, so there the marker's needs a space beside it.
  const [, body = '', marker] =
    (text.includes('://') ? /^(.*?)(?:(?:\s+;|;\s)(.*))?$/ : /^([^;\n]*)(?:;(.*))?$/).exec(text.trim()) ?? [];
  const common = { extras: '', specifier: '', marker: marker?.trim() || undefined, location };
  const [, place = '', placeExtras = ''] = new RegExp(`^(.*?)(${EXTRAS})?$`).exec(body.trim()) ?? [];
  const [, name, extras = '', reference, specifier = ''] = NAMED.exec(body.trim()) ?? [];

  if (name && (reference || !DISTRIBUTION_FILE.test(place))) {
    const named = { ...common, name: normalizeName(name), extras: extras.replace(/\s/g, '') };
    return reference
      ? { ...named, ...toPlace(reference, base, location) }
      : { ...named, specifier: specifier.replace(/\s/g, '') };
  }
  if (/^[.~]|[/\\]/.test(place) || DISTRIBUTION_FILE.test(place)) {
    const egg = new RegExp(`[#&]egg=(${NAME})`).exec(place)?.[1];
    return { ...common, name: egg && normalizeName(egg), extras: placeExtras, ...toPlace(place, base, location) };
  }
  return fail({
    code: 'requirement-invalid',
    message: `\`${redactUrl(text)}\` is not a Python requirement`,
    details: [{ location, text: '' }],
    hint: /^[<>=!~]/.test(text)
      ? 'inside a [ ] list, quote a requirement that holds a comma'
      : 'write it like scikit-learn>=1.5 or pandas==2.2.3, or as a path that starts with ./',
  });
}

function toPlace(reference: string, base: string, location: Location): Pick<Requirement, 'path' | 'url'> {
  if (/^(?!file:)[a-z][\w+.-]+:\/\//i.test(reference)) return { url: reference };
  const written = reference.replace(/#egg=.*/, '');
  const file = written.startsWith('file:')
    ? fileURLToPath(new URL(written, pathToFileURL(`${base}/`)))
    : path.resolve(base, written.replaceAll('\\', '/'));
  if (fs.existsSync(file)) return { path: path.resolve(file) };
  return fail({
    code: 'file-missing',
    message: `The Python dependency ${written} does not exist`,
    details: [{ location, text: file }],
    hint: 'a path is relative to the file that holds it',
  });
}

/** `place` stands for the path or URL, which differs between a line for uv and a line for the lock. */
export function formatRequirement(requirement: Requirement, place = addressOf(requirement)): string {
  const { name, extras, specifier, marker } = requirement;
  const body =
    place === undefined ? `${name}${extras}${specifier}` : name ? `${name}${extras} @ ${place}` : `${place}${extras}`;
  return marker ? `${body} ; ${marker}` : body;
}

function addressOf({ path: file, url }: Requirement): string | undefined {
  return file === undefined ? url : pathToFileURL(file).href;
}
