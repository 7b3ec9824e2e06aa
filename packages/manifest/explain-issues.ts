import type { z } from 'zod';
import { nearest, type Diagnostic } from '../diagnostics';
import { manifestJsonSchema } from './schema';
import type { KeyPath, YamlDocument } from './yaml-document';

type Issue = z.core.$ZodIssue;
type JsonSchema = z.core.JSONSchema.BaseSchema;

const KINDS: Record<string, string> = { array: 'a list', object: 'a map', record: 'a map' };

/** Turns zod's account of a manifest into diagnostics, in the order of the file. */
export function explainIssues(issues: readonly Issue[], document: YamlDocument): Diagnostic[] {
  const lineOf = (diagnostic: Diagnostic): number => diagnostic.details?.[0]?.location?.line ?? 0;
  return issues.flatMap((issue) => explain(issue, [], document)).sort((left, right) => lineOf(left) - lineOf(right));
}

function explain(issue: Issue, base: KeyPath, document: YamlDocument): Diagnostic[] {
  const path = [...base, ...issue.path];
  const invalid = (message: string, hint?: string): Diagnostic[] => [
    { code: 'manifest-invalid', message, details: quote(document, path, 'value'), hint },
  ];
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => explainUnknownKey(key, path, document));
    case 'custom':
      return invalid(issue.message, (issue.params as { hint?: string } | undefined)?.hint);
    case 'invalid_value':
      return invalid(`${nameOf(path)} has a value that it cannot take`, `write one of ${issue.values.join(', ')}`);
    case 'invalid_union': {
      // The alternative that is of the value's own kind has the real complaint.
      const closest = issue.errors.find((alternative) => expectedKinds(alternative).length === 0);
      if (closest) return closest.flatMap((inner) => explain(inner, path, document));
    }
  }
  const value = path.reduce<unknown>((parent, step) => (parent as Record<PropertyKey, unknown>)[step], document.data);
  if (value === undefined) return invalid(`${nameOf(path)} is missing`, `add \`${String(path.at(-1))}:\` here`);
  const actual = typeof value === 'string' ? 'a single value' : Array.isArray(value) ? 'a list' : 'a map';
  const expected = [...new Set(expectedKinds([{ ...issue, path: [] }]))].join(' or ');
  const known = knownKeys(path);
  return invalid(
    `${nameOf(path)} must be ${expected}, not ${actual}`,
    known.length > 0 ? `its keys are ${known.join(', ')}` : 'quote a value that holds `: ` or brackets',
  );
}

/** What the issues wanted in place of the value as a whole; nothing if they object only to its parts or its text. */
function expectedKinds(issues: readonly Issue[]): string[] {
  return issues.flatMap((issue) => {
    if (issue.path.length > 0) return [];
    if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? 'a single value'];
    const alternatives = issue.code === 'invalid_union' ? issue.errors.map(expectedKinds) : [];
    return alternatives.every((kinds) => kinds.length > 0) ? alternatives.flat() : [];
  });
}

function explainUnknownKey(key: string, path: KeyPath, document: YamlDocument): Diagnostic {
  const known = knownKeys(path);
  const suggestion = nearest(key, known);
  let hint = suggestion ? `did you mean \`${suggestion}\`?` : `the keys here are ${known.join(', ')}`;
  if (key.includes(':')) hint = 'remove the space after the colon: with it, YAML reads the coordinate as a key';
  else if (!suggestion && knownKeys([]).includes(key)) hint = `\`${key}\` is a top-level key: remove its indentation`;
  return {
    code: 'manifest-unknown-key',
    message: `Unknown key \`${key}\`${path.length > 0 ? ` in ${nameOf(path)}` : ''}`,
    details: quote(document, [...path, key], 'key'),
    hint,
  };
}

function knownKeys(path: KeyPath): string[] {
  const alternatives = (schema: unknown): JsonSchema[] =>
    (schema as JsonSchema | undefined)?.anyOf?.flatMap(alternatives) ?? (schema ? [schema as JsonSchema] : []);
  let schemas = alternatives(manifestJsonSchema());
  for (const step of path) {
    schemas = schemas.flatMap((schema) =>
      alternatives(typeof step === 'number' ? schema.items : schema.properties?.[String(step)]),
    );
  }
  return schemas.flatMap((schema) => Object.keys(schema.properties ?? {}));
}

function nameOf(path: KeyPath): string {
  if (path.length === 0) return 'The manifest';
  const name = `\`${path.filter((step) => typeof step === 'string').join('.')}\``;
  return typeof path.at(-1) === 'number' ? `an entry of ${name}` : name;
}

function quote(document: YamlDocument, path: KeyPath, part: 'key' | 'value'): Diagnostic['details'] {
  const location = document.locate(path, part);
  return [{ location, text: document.lineAt(location) }];
}
