import * as fs from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';
import { fail } from '../../diagnostics';
import { basicAuthorization } from '../../store';
import { readFileIfPresent } from '../../system';
import { appendRepositories } from '../model/merge';
import { readProfiles } from '../model/parse-pom';
import type { Profile, Repository } from '../model/pom';
import { conditionsHold } from '../model/profiles';
import { systemProperties, type Target } from '../model/system-properties';
import { child, childText, listed, parseXml, XmlError, type XmlElement } from '../xml';
import { decrypt, isEncrypted, MASTER_PHRASE } from './passwords';

export interface Mirror {
  id: string;
  url: string;
  mirrorOf: string;
  mirrorOfLayouts: string;
  blocked: boolean;
}

export interface Server {
  id: string;
  headers: Record<string, string>;
  timeoutMilliseconds?: number;
  /** Why its credentials are probably not what the user meant, to say if the server refuses them. */
  doubt?: string;
}

export interface Proxy {
  protocol: string;
  /** With its credentials. */
  url: string;
  nonProxyHosts: string;
}

export interface Settings {
  file: string;
  mirrors: Mirror[];
  servers: Server[];
  proxies: Proxy[];
  /** The active ones. */
  profiles: Profile[];
  /** The ids under <activeProfiles>, which may be a POM's too. */
  namedProfiles: string[];
  /** Of the active profiles, in the order that they are asked. */
  repositories: Repository[];
  localRepository: string;
}

type Reveal = (password: string) => string | undefined;

export function loadSettings(env: NodeJS.ProcessEnv, target: Target): Settings {
  const home = (process.platform === 'win32' ? env.USERPROFILE : env.HOME) || homedir();
  const file = env.JOBPACK_MAVEN_SETTINGS || path.join(home, '.m2', 'settings.xml');
  const properties = new Map([...systemProperties(target), ['user.home', home]]);
  for (const [name, value] of Object.entries(env)) if (value !== undefined) properties.set(`env.${name}`, value);

  const written = readSettingsFile(file);
  if (!written && env.JOBPACK_MAVEN_SETTINGS) {
    fail({
      code: 'settings-invalid',
      message: `JOBPACK_MAVEN_SETTINGS names ${file}, which does not exist`,
      hint: 'correct the path, or unset the variable',
    });
  }
  const root = interpolate(written ?? { name: 'settings', text: '', children: [] }, properties);
  const reveal: Reveal = (password) => {
    const master = readMasterPassword([path.dirname(file), path.join(home, '.m2')]);
    return master === undefined ? undefined : decrypt(password, master);
  };
  const namedProfiles = listed(root, 'activeProfiles', 'activeProfile').map(({ text }) => text);
  const profiles = activeProfiles(root, namedProfiles, properties);
  return {
    file,
    mirrors: listed(root, 'mirrors', 'mirror').map((mirror) => readMirror(mirror, file)),
    servers: listed(root, 'servers', 'server').map((server) => readServer(server, reveal)),
    proxies: listed(root, 'proxies', 'proxy').flatMap((proxy) => readProxy(proxy, reveal, file)),
    profiles,
    namedProfiles,
    repositories: profiles
      .reduce<Repository[]>((earlier, profile) => appendRepositories(profile.repositories, earlier), [])
      .map((repository) => ({ ...repository, trusted: true })),
    localRepository: childText(root, 'localRepository') || path.join(home, '.m2', 'repository'),
  };
}

function readSettingsFile(file: string): XmlElement | undefined {
  const bytes = readFileIfPresent(file);
  try {
    return bytes && parseXml(bytes);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    // The parser's own message may quote part of a password.
    return fail({
      code: 'settings-invalid',
      message: `${path.basename(file)} is not well-formed XML`,
      details: [{ location: { file, line: error.line }, text: '' }],
      hint: 'look for an unclosed tag, and write & and < in a password as &amp; and &lt;',
    });
  }
}

function interpolate(element: XmlElement, properties: ReadonlyMap<string, string>): XmlElement {
  return {
    name: element.name,
    text: element.text.replace(/\$\{([^}]+)\}/g, (expression, name: string) => properties.get(name) ?? expression),
    children: element.children.map((inner) => interpolate(inner, properties)),
  };
}

/** Unlike in a POM, a default profile stays active beside others. */
function activeProfiles(root: XmlElement, named: string[], properties: ReadonlyMap<string, string>): Profile[] {
  const context = { properties, fileExists: fs.existsSync };
  return readProfiles(root).filter(
    ({ id, activation }) =>
      named.includes(id) ||
      (activation && (activation.byDefault || conditionsHold(activation, context, (text) => text))),
  );
}

function readMirror(element: XmlElement, file: string): Mirror {
  const [id = 'default', url, mirrorOf] = ['id', 'url', 'mirrorOf'].map((name) => childText(element, name));
  if (!url || !mirrorOf) {
    fail({
      code: 'settings-invalid',
      message: `The mirror ${id} in ${file} is incomplete`,
      hint: 'give it both <url> and <mirrorOf>',
    });
  }
  const mirrorOfLayouts = childText(element, 'mirrorOfLayouts') || 'default';
  return { id, url, mirrorOf, mirrorOfLayouts, blocked: childText(element, 'blocked') === 'true' };
}

function readServer(element: XmlElement, reveal: Reveal): Server {
  const configuration = child(element, 'configuration');
  const headers: Record<string, string> = {};
  const { username, password, doubt } = readCredentials(element, reveal);
  if (username !== undefined) headers.authorization = basicAuthorization(username, password);
  for (const header of child(configuration, 'httpHeaders')?.children ?? []) {
    const name = childText(header, 'name');
    if (name) headers[name.toLowerCase()] = childText(header, 'value') ?? '';
  }
  const unset = /\$\{env\.(\w+)\}/.exec([username, password, ...Object.values(headers)].join(' '))?.[1];
  return {
    id: childText(element, 'id') ?? 'default',
    headers,
    timeoutMilliseconds: Number(childText(configuration, 'requestTimeout')) || undefined,
    doubt: unset ? `it uses the environment variable ${unset}, which is not set` : doubt,
  };
}

function readCredentials(element: XmlElement, reveal: Reveal): { username?: string; password: string; doubt?: string } {
  const username = childText(element, 'username');
  const written = childText(element, 'password') ?? '';
  const password = isEncrypted(written) ? reveal(written) : written;
  // As in Maven, what does not decrypt is taken as a plain password that happens to hold braces.
  if (password !== undefined) return { username, password };
  return {
    username,
    password: written,
    doubt: 'its password looks encrypted, but settings-security.xml does not decrypt it',
  };
}

function readMasterPassword(folders: string[]): string | undefined {
  for (const folder of folders) {
    const security = readSettingsFile(path.join(folder, 'settings-security.xml'));
    const relocation = childText(security, 'relocation');
    const master = childText(relocation ? readSettingsFile(relocation) : security, 'master');
    if (master) return decrypt(master, MASTER_PHRASE);
  }
  return undefined;
}

function readProxy(element: XmlElement, reveal: Reveal, file: string): Proxy[] {
  if (childText(element, 'active')?.toLowerCase() === 'false') return [];
  const { username, password } = readCredentials(element, reveal);
  const credentials = username ? `${encodeURIComponent(username)}:${encodeURIComponent(password)}@` : '';
  // <protocol> names the traffic that the proxy is for. The proxy itself is always spoken to in plain HTTP.
  const url = `http://${credentials}${childText(element, 'host') ?? ''}:${childText(element, 'port') || 8080}`;
  if (!URL.canParse(url)) {
    fail({
      code: 'settings-invalid',
      message: `A proxy in ${file} has no valid address`,
      hint: 'give it a bare <host> and a numeric <port>',
    });
  }
  const protocol = (childText(element, 'protocol') || 'http').toLowerCase();
  return [{ protocol, url, nonProxyHosts: childText(element, 'nonProxyHosts') ?? '' }];
}
