import { redactUrl } from '../../system';
import type { Repository } from '../model/pom';
import type { Mirror, Proxy, Server, Settings } from './settings';

/** A repository as it is really asked: after mirroring, with its credentials. */
export interface Endpoint extends Repository {
  server?: Server;
  /** Why it may not be asked. */
  blocked?: string;
}

export function toEndpoints(repositories: Repository[], settings: Settings): Endpoint[] {
  const endpoints = new Map<string, Endpoint>();
  for (const repository of repositories) {
    const endpoint = toEndpoint(repository, settings);
    const earlier = endpoints.get(endpoint.id);
    if (!earlier) endpoints.set(endpoint.id, endpoint);
    else if (earlier.url === endpoint.url) {
      // One mirror of several repositories serves whatever any of them would.
      earlier.releases ||= endpoint.releases;
      earlier.snapshots ||= endpoint.snapshots;
    }
  }
  return [...endpoints.values()];
}

function toEndpoint(repository: Repository, { mirrors, servers }: Settings): Endpoint {
  const mirror = findMirror(repository, mirrors);
  const endpoint = mirror ? { ...repository, id: mirror.id, url: mirror.url, trusted: true } : repository;
  return {
    ...endpoint,
    url: endpoint.url.replace(/\/*$/, '/'),
    // A downloaded POM can give any id to any address, so the id alone must not unlock a password.
    server: endpoint.trusted ? servers.find(({ id }) => id === endpoint.id) : undefined,
    blocked: reasonToBlock(endpoint.url, mirror),
  };
}

function reasonToBlock(url: string, mirror: Mirror | undefined): string | undefined {
  if (mirror?.blocked) return 'settings.xml blocks it';
  if (!URL.canParse(url) || !/^(https?|file):/i.test(url)) return 'its address is not an http, https or file URL';
  return !mirror && isExternalHttp(url) ? 'it uses plain HTTP' : undefined;
}

export function findMirror(repository: Repository, mirrors: Mirror[]): Mirror | undefined {
  const usable = mirrors.filter(({ mirrorOfLayouts }) => matchesList(mirrorOfLayouts, 'default', () => false));
  const matchesKind = (pattern: string): boolean =>
    (pattern === 'external:*' && isExternal(repository.url)) ||
    (pattern === 'external:http:*' && isExternalHttp(repository.url));
  return (
    usable.find(({ mirrorOf }) => mirrorOf === repository.id) ??
    usable.find(({ mirrorOf }) => matchesList(mirrorOf, repository.id, matchesKind))
  );
}

/** A name or its negation ends the scan; a wildcard holds unless one follows. Maven trims no spaces here. */
function matchesList(list: string, name: string, matchesKind: (pattern: string) => boolean): boolean {
  let matched = false;
  for (const pattern of list.split(',')) {
    if (pattern === name) return true;
    if (pattern === `!${name}`) return false;
    matched ||= pattern === '*' || matchesKind(pattern);
  }
  return matched;
}

function isExternal(url: string): boolean {
  if (!URL.canParse(url)) return true;
  const { protocol, hostname } = new URL(url);
  return protocol !== 'file:' && hostname !== 'localhost' && hostname !== '127.0.0.1';
}

function isExternalHttp(url: string): boolean {
  return /^(http|dav|dav:http|dav\+http):\/\//i.test(url) && isExternal(url);
}

/** The proxy's URL; `direct` where settings.xml exempts the host; nothing where it has no proxy for the protocol. */
export function findProxy({ protocol, hostname }: URL, proxies: Proxy[]): string | undefined {
  const protocols = protocol === 'https:' ? ['https', 'http'] : ['http'];
  const candidates = protocols.flatMap((wanted) => proxies.filter((proxy) => proxy.protocol === wanted));
  const exempts = ({ nonProxyHosts }: Proxy): boolean =>
    nonProxyHosts.split('|').some((pattern) => {
      const expression = pattern
        .trim()
        .replace(/[^\w*]/g, '\\$&')
        .replaceAll('*', '.*');
      return new RegExp(`^${expression}$`, 'i').test(hostname);
    });
  return candidates.length === 0 ? undefined : (candidates.find((proxy) => !exempts(proxy))?.url ?? 'direct');
}

export function describeEndpoint({ id, url }: Endpoint): string {
  return `${id} (${redactUrl(url)})`;
}
