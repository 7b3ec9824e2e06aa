import { z } from 'zod';
import { parseCoordinate, type Coordinate, type ModulePattern } from './coordinate';

/** A value's fault and its cure. */
export class Rejection {
  constructor(
    readonly message: string,
    readonly hint: string,
  ) {}
}

/** We read every scalar as text. Numbers and booleans are listed for editors, whose YAML reads 17 as a number. */
export const scalar = z.union([z.string(), z.number(), z.boolean()]).transform(String);

/** A scalar that `read` turns into a value or rejects. */
export function parsed<T>(read: (text: string) => T | Rejection, input: z.ZodType<string> = z.string()): z.ZodType<T> {
  return input.transform((text, context) => {
    const value = read(text);
    if (!(value instanceof Rejection)) return value;
    context.addIssue({ code: 'custom', message: value.message, params: { hint: value.hint } });
    return z.NEVER;
  });
}

export function matching(pattern: RegExp, what: string, hint: string): z.ZodType<string> {
  return parsed((text) => (pattern.test(text) ? text : new Rejection(`\`${text}\` is not ${what}`, hint)), scalar);
}

/** A list, for which one value may stand. Editors read a key with no entries as null. */
export function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.union([z.array(item), item.transform((value) => [value]), z.null().transform((): T[] => [])]);
}

export function readCoordinate(text: string): Coordinate | Rejection {
  const coordinate = parseCoordinate(text);
  if (coordinate && /^(|[^\s${}[(,]+|[[(].*[\])])$/.test(coordinate.version)) {
    if (!/^(jar|pom|test-jar)$/.test(coordinate.version) || coordinate.classifier === '') return coordinate;
    return new Rejection(`\`${text}\` has a type where its version belongs`, `remove \`:${coordinate.version}\``);
  }
  return new Rejection(
    `\`${text}\` is not a Maven coordinate`,
    /[[(][^\])]*$/.test(text)
      ? 'close the version range, and quote it inside a [ ] list'
      : 'write group:artifact[:version[:classifier]][@extension]',
  );
}

export function readVersionedCoordinate(text: string): Coordinate | Rejection {
  const coordinate = readCoordinate(text);
  if (coordinate instanceof Rejection || coordinate.version !== '') return coordinate;
  return new Rejection(`\`${text}\` needs a version here`, 'write group:artifact:version');
}

export function readExclusion(text: string): ModulePattern | Rejection {
  const [, group, artifact] = /^([\w.-]+|\*):([\w.-]+|\*)$/.exec(text) ?? [];
  if (group && artifact) return { group, artifact };
  return new Rejection(
    `\`${text}\` is not an exclusion`,
    'write group:artifact with no version; as in Maven, * stands only for a whole group or a whole artifact',
  );
}

export function readRepositoryUrl(text: string): string | Rejection {
  if (/^file:./.test(text)) return text;
  if (!/^https?:\/\//.test(text) || !URL.canParse(text)) {
    return new Rejection('A repository is an https: or file: URL', 'a folder beside the manifest is file:folder');
  }
  const { username, password, search } = new URL(text);
  if (username === '' && password === '' && search === '') return text;
  return new Rejection(
    "A repository's URL may hold no credentials and no query",
    'write {id, url}, and put the credentials in a <server> with that id in settings.xml',
  );
}

export function readJavaRelease(text: string): number | Rejection {
  const release = text === '1.8' ? 8 : /^\d{1,3}$/.test(text) ? Number(text) : 0;
  return release >= 8 ? release : new Rejection(`\`${text}\` is not a Java release`, 'write a number such as 17 or 21');
}

export function readRelativePath(text: string): string | Rejection {
  const portable = text.replaceAll('\\', '/');
  if (portable !== '' && !/^(\/|[A-Za-z]:|~\/)/.test(portable)) return portable;
  return new Rejection(`\`${text}\` is not a relative path`, 'write it from the folder that holds this file');
}

export function readMain(text: string): string | Rejection {
  if (/\.sql$/i.test(text)) return readRelativePath(text);
  if (/^[\p{L}_$][\p{L}\p{N}_$-]*(\.[\p{L}\p{N}_$-]+)*$/u.test(text)) return text;
  return new Rejection(
    `\`${text}\` is not a class name, a Python module or a .sql file`,
    'write it as com.acme.OrdersJob, scoring.job or job.sql',
  );
}
