import { homedir } from 'node:os';
import * as path from 'node:path';
import { parse } from 'smol-toml';
import { decodeText, findOnPath, readFileIfPresent, runProgram } from '../../system';
import { tableOf, tablesOf, textOf, textsOf } from '../requirements/reader';

interface Index {
  name?: string;
  url: string;
}

interface Login {
  username: string;
  password: string;
}

/** uv finds a file's URL but does not download it for us, so we look for credentials where it and pip do. */
export async function loginFor(
  url: URL,
  projectFolder: string,
  written: string[],
  env: NodeJS.ProcessEnv,
): Promise<Login | undefined> {
  const indexes = [
    ...written.map((text) => ({ url: text })),
    ...indexesInVariables(env),
    ...indexesInFiles(projectFolder, env),
  ]
    .map((index) => ({ ...index, url: index.url.replace(/\$\{(\w+)\}/g, (whole, name: string) => env[name] ?? whole) }))
    .filter((index) => URL.canParse(index.url) && new URL(index.url).origin === url.origin)
    // One server may hold several indexes, each with its own login.
    .sort((left, right) => sharedLength(right.url, url) - sharedLength(left.url, url));
  const logins = indexes.flatMap((index) => loginOf(index, env) ?? []);
  return (
    logins.find(({ password }) => password) ??
    fromNetrc(url, env) ??
    (await fromKeyring(url, logins[0], env)) ??
    logins[0]
  );
}

function sharedLength(index: string, { pathname }: URL): number {
  const differsAt = [...new URL(index).pathname].findIndex((character, position) => character !== pathname[position]);
  return differsAt < 0 ? Infinity : differsAt;
}

function loginOf({ name, url }: Index, env: NodeJS.ProcessEnv): Login | undefined {
  const prefix = `UV_INDEX_${name?.toUpperCase().replace(/[^A-Z0-9]/g, '_')}_`;
  const username = env[`${prefix}USERNAME`] ?? decodeURIComponent(new URL(url).username);
  const password = env[`${prefix}PASSWORD`] ?? decodeURIComponent(new URL(url).password);
  return username || password ? { username, password } : undefined;
}

function indexesInVariables(env: NodeJS.ProcessEnv): Index[] {
  return ['UV_INDEX', 'UV_DEFAULT_INDEX', 'UV_INDEX_URL', 'UV_EXTRA_INDEX_URL', 'UV_FIND_LINKS']
    .flatMap((variable) => env[variable]?.split(variable === 'UV_FIND_LINKS' ? ',' : /\s+/) ?? [])
    .map((entry) => {
      const [, name, url = ''] = /^(?:([\w.-]+)=)?(.*)$/s.exec(entry) ?? [];
      return { name, url };
    });
}

function indexesInFiles(projectFolder: string, env: NodeJS.ProcessEnv): Index[] {
  const folders = [projectFolder];
  for (let folder = projectFolder; path.dirname(folder) !== folder;) folders.push((folder = path.dirname(folder)));
  const userFolder = env.XDG_CONFIG_HOME ?? env.APPDATA ?? path.join(env.HOME ?? homedir(), '.config');
  const files = [
    ...(env.UV_CONFIG_FILE ? [env.UV_CONFIG_FILE] : []),
    ...folders.flatMap((folder) => ['uv.toml', 'pyproject.toml'].map((name) => path.join(folder, name))),
    path.join(userFolder, 'uv', 'uv.toml'),
    '/etc/uv/uv.toml',
  ];
  return files.flatMap((file) => {
    const settings = tableOf(readToml(file), ...(file.endsWith('pyproject.toml') ? ['tool', 'uv'] : []));
    const bare = [settings, tableOf(settings.pip)].flatMap((table) =>
      ['index-url', 'extra-index-url', 'find-links'].flatMap((key) => textsOf(table[key])),
    );
    return [
      ...tablesOf(settings.index).map(({ name, url }) => ({ name: textOf(name), url: textOf(url) ?? '' })),
      ...bare.map((url) => ({ url })),
    ];
  });
}

function readToml(file: string): unknown {
  try {
    return parse(decodeText(readFileIfPresent(file) ?? new Uint8Array()));
  } catch {
    // uv has already accepted every file that it uses.
    return {};
  }
}

function fromNetrc({ hostname }: URL, env: NodeJS.ProcessEnv): Login | undefined {
  const text = readFileIfPresent(env.NETRC ?? path.join(env.HOME ?? homedir(), '.netrc'))?.toString() ?? '';
  const entry = text
    .split(/(?=\b(?:machine|default)\s)/)
    .find((block) => block.split(/\s+/, 2).join(' ') === `machine ${hostname}`);
  const field = (name: string): string =>
    new RegExp(`\\s${name}\\s+(?:"([^"]*)"|(\\S+))`)
      .exec(entry ?? '')
      ?.slice(1)
      .join('') ?? '';
  return entry ? { username: field('login'), password: field('password') } : undefined;
}

async function fromKeyring(
  { hostname, origin }: URL,
  known: Login | undefined,
  env: NodeJS.ProcessEnv,
): Promise<Login | undefined> {
  const keyring = known && findOnPath('keyring', env);
  if (!keyring) return undefined;
  for (const service of [origin, hostname]) {
    const { failure, stdout } = await runProgram(keyring, ['get', service, known.username], { env });
    if (!failure) return { username: known.username, password: stdout };
  }
  return undefined;
}
