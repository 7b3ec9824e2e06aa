import type { Readable } from 'node:stream';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import type { Dispatcher } from 'undici';
import { fail } from '../diagnostics';
import { readFileIfPresent, redactUrl } from '../system';

export interface HttpRequest {
  url: URL;
  /** Credentials and other headers, sent to the origin of `url` and never past a redirect to another. */
  headers?: Record<string, string>;
  /** The proxy for an address, `direct` for none, or nothing to leave it to HTTPS_PROXY and NO_PROXY. */
  proxyFor?: (url: URL) => string | undefined;
  /** How long the server may stay silent, before the reply or in the middle of it. */
  timeoutMilliseconds?: number;
}

export interface HttpResponse {
  status: number;
  header(name: string): string | undefined;
  body: Readable;
  discard(): Promise<void>;
}

export interface HttpClient {
  get(request: HttpRequest): Promise<HttpResponse>;
  close(): Promise<void>;
}

const DEFAULT_TIMEOUT_MILLISECONDS = 60_000;
const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

export function createHttpClient(env: NodeJS.ProcessEnv, authorities: Buffer[]): HttpClient {
  const dispatchers = new Map<string | undefined, Promise<Dispatcher>>();

  async function send(url: URL, request: HttpRequest): Promise<Dispatcher.ResponseData> {
    const proxy = request.proxyFor?.(url);
    const dispatcher = dispatchers.get(proxy) ?? createDispatcher(proxy, env, authorities);
    dispatchers.set(proxy, dispatcher);
    const timeout = request.timeoutMilliseconds ?? DEFAULT_TIMEOUT_MILLISECONDS;
    const credentials = url.origin === request.url.origin ? { ...basicAuth(request.url), ...request.headers } : {};
    return (await dispatcher).request({
      method: 'GET',
      origin: url.origin,
      path: url.pathname + url.search,
      headers: { 'user-agent': 'jobpack', ...credentials },
      headersTimeout: timeout,
      bodyTimeout: timeout,
    });
  }

  return {
    async get(request) {
      let url = request.url;
      for (let redirects = 0; ; redirects++) {
        const { statusCode, headers, body } = await send(url, request);
        const header = (name: string): string | undefined => [headers[name]].flat()[0];
        const location = header('location');
        if (!REDIRECTS.includes(statusCode) || location === undefined) {
          return { status: statusCode, header, body, discard: () => body.dump() };
        }
        await body.dump();
        url = followRedirect(url, location, redirects);
      }
    },
    async close() {
      for (const outcome of await Promise.allSettled(dispatchers.values())) {
        if (outcome.status === 'fulfilled') await outcome.value.destroy();
      }
    },
  };
}

function followRedirect(from: URL, location: string, redirects: number): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  const keepsProtection = to?.protocol === 'https:' || to?.protocol === from.protocol;
  if (to && keepsProtection && redirects < MAX_REDIRECTS) return to;
  return fail({
    code: 'bad-download',
    message: `${from.origin} redirects ${keepsProtection ? 'without end' : 'to an address that is not HTTPS'}`,
    details: [{ text: `${redactUrl(from)} -> ${redactUrl(to ?? location)}` }],
    hint: "check the repository's URL and its credentials",
  });
}

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

function basicAuth({ username, password }: URL): Record<string, string> {
  if (username === '') return {};
  return { authorization: basicAuthorization(decodeURIComponent(username), decodeURIComponent(password)) };
}

async function createDispatcher(
  proxy: string | undefined,
  env: NodeJS.ProcessEnv,
  authorities: Buffer[],
): Promise<Dispatcher> {
  // Loading undici takes 80 ms, which a build with a warm store need not pay.
  const { Agent, EnvHttpProxyAgent, ProxyAgent } = await import('undici');
  const tls = authorities.length > 0 ? { secureContext: trusting(authorities, env) } : {};
  if (proxy === 'direct') return new Agent({ connect: tls });
  // Many proxies allow CONNECT to port 443 alone, so plain HTTP is forwarded and not tunnelled.
  if (proxy !== undefined) return new ProxyAgent({ uri: proxy, proxyTunnel: false, requestTls: tls });
  return new EnvHttpProxyAgent({
    httpProxy: proxyVariable(env, 'HTTP_PROXY'),
    httpsProxy: proxyVariable(env, 'HTTPS_PROXY'),
    noProxy: env.no_proxy || env.NO_PROXY || '',
    proxyTunnel: false,
    connect: tls,
    requestTls: tls,
  });
}

/** Naming any authority replaces all the usual ones, so those are named again. */
function trusting(authorities: Buffer[], env: NodeJS.ProcessEnv): SecureContext {
  const extra = env.NODE_EXTRA_CA_CERTS ? readFileIfPresent(env.NODE_EXTRA_CA_CERTS) : undefined;
  return createSecureContext({ ca: [...rootCertificates, ...authorities, ...(extra ? [extra] : [])] });
}

function proxyVariable(env: NodeJS.ProcessEnv, name: string): string {
  const value = env[name.toLowerCase()] || env[name];
  if (!value) return '';
  const url = value.includes('://') ? value : `http://${value}`;
  if (URL.canParse(url)) return url;
  return fail({
    code: 'unreachable',
    message: `${name} is not a URL`,
    hint: 'write it as http://host:port, with special characters in a password percent-encoded',
  });
}
