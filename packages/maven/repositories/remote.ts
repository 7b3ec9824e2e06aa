import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { fail, JobpackError, withContext } from '../../diagnostics';
import type { Download, Downloader, DownloadRequest } from '../../store';
import { readFileHead, redactUrl } from '../../system';
import { describeEndpoint, findProxy, type Endpoint } from './endpoints';
import type { Settings } from './settings';

/** Checked downloads from one endpoint at a time. Both give nothing for a file that it does not have. */
export interface Remote {
  bytes(endpoint: Endpoint, path: string): Promise<Buffer | undefined>;
  /** With `sha256` from a lock, the repository's own checksum is not asked for. */
  file(endpoint: Endpoint, path: string, sha256?: string): Promise<Download | undefined>;
}

type Algorithm = 'sha1' | 'md5';

const CHECKSUM_PATTERNS = { sha1: /\b[0-9a-f]{40}\b/i, md5: /\b[0-9a-f]{32}\b/i };

export function createRemote(downloader: Downloader, settings: Settings): Remote {
  function requestFor(endpoint: Endpoint, path: string): DownloadRequest {
    if (endpoint.blocked) {
      fail({
        code: 'repository-blocked',
        message: `The repository ${describeEndpoint(endpoint)} is blocked: ${endpoint.blocked}`,
        hint: `use an https address, or add a <mirror> of ${endpoint.id} to ${settings.file}`,
      });
    }
    return {
      url: new URL(endpoint.url + path.replace(/[^\w./+!~-]/gu, encodeURIComponent)),
      headers: endpoint.server?.headers,
      timeoutMilliseconds: endpoint.server?.timeoutMilliseconds,
      proxyFor: (url) => findProxy(url, settings.proxies),
    };
  }

  /** Compares with the checksum in the reply's headers, else in `.sha1`, else in `.md5`. Having none is no fault. */
  async function checkPublished(
    endpoint: Endpoint,
    path: string,
    header: Download['header'],
    hashOf: (algorithm: Algorithm) => string,
  ): Promise<void> {
    for (const algorithm of ['sha1', 'md5'] as const) {
      const published =
        header(`x-checksum-${algorithm}`) ??
        header(`x-goog-meta-checksum-${algorithm}`) ??
        (await downloader.bytes(requestFor(endpoint, `${path}.${algorithm}`)))?.bytes.toString('latin1');
      const expected = CHECKSUM_PATTERNS[algorithm].exec(published ?? '')?.[0].toLowerCase();
      if (expected === undefined) continue;
      if (expected === hashOf(algorithm)) return;
      fail({
        code: 'checksum-mismatch',
        message: `${redactUrl(endpoint.url + path)} does not match its published checksum`,
        details: [
          { text: `published ${algorithm} ${expected}` },
          { text: `received  ${algorithm} ${hashOf(algorithm)}` },
        ],
        hint: 'try again; if it stays, the repository or a proxy holds a damaged copy',
      });
    }
  }

  async function withAdvice<T>(endpoint: Endpoint, work: () => Promise<T>): Promise<T> {
    try {
      // A transfer may be damaged once, so a mismatch gets a second try, as in Maven.
      return await work().catch((error: unknown) => (isMismatch(error) ? work() : Promise.reject(error as Error)));
    } catch (error) {
      throw withContext(error, (diagnostic) => ({
        ...diagnostic,
        hint: diagnostic.hint ?? credentialsHint(endpoint, settings),
      }));
    }
  }

  return {
    bytes: (endpoint, path) =>
      withAdvice(endpoint, async () => {
        const reply = await downloader.bytes(requestFor(endpoint, path));
        if (!reply) return undefined;
        rejectWebPage(endpoint, path, reply.bytes);
        // Metadata changes in place, so its checksum may be a moment behind it.
        if (path.endsWith('maven-metadata.xml')) return reply.bytes;
        await checkPublished(endpoint, path, reply.header, (algorithm) => digest(algorithm, reply.bytes));
        return reply.bytes;
      }),
    file: (endpoint, path, sha256) =>
      withAdvice(endpoint, async () => {
        const download = await downloader.file(requestFor(endpoint, path));
        if (!download || download.sha256 === sha256) return download;
        const head = readFileHead(download.path, 1024);
        if (!/\.html?$/.test(path)) rejectWebPage(endpoint, path, head);
        if (sha256 !== undefined) {
          fail({
            code: 'checksum-mismatch',
            message: `${redactUrl(endpoint.url + path)} is not the file that was locked`,
            details: [{ text: `locked   sha256 ${sha256}` }, { text: `received sha256 ${download.sha256}` }],
            hint: 'find out why it changed; if you trust the new file, run the lock target with --update',
          });
        }
        await checkPublished(endpoint, path, download.header, (algorithm) =>
          algorithm === 'sha1' ? download.sha1 : digest(algorithm, fs.readFileSync(download.path)),
        );
        return download;
      }),
  };
}

function isMismatch(error: unknown): boolean {
  return error instanceof JobpackError && error.diagnostics[0]?.code === 'checksum-mismatch';
}

function digest(algorithm: Algorithm, bytes: Buffer): string {
  return createHash(algorithm).update(bytes).digest('hex');
}

/** Single sign-on gateways and captive portals answer any request with a page and status 200. */
function rejectWebPage(endpoint: Endpoint, path: string, content: Buffer): void {
  const head = content.toString('utf8', 0, 1024).replace(/<\?xml[^>]*>|<!--[^]*?-->/g, '');
  if (!/^\s*<(!doctype\s+html|html|head|body|meta|script|form)\b/i.test(head)) return;
  fail({
    code: 'bad-download',
    message: `${describeEndpoint(endpoint)} answers with a web page, probably a login page, in place of files`,
    details: [{ text: redactUrl(endpoint.url + path) }],
  });
}

function credentialsHint({ id, server, trusted }: Endpoint, { file }: Settings): string {
  if (!trusted)
    return `a downloaded POM names this repository, so it gets no credentials; list it under \`repositories\``;
  if (!server) return `add a <server> with <id>${id}</id> and your credentials to ${file}`;
  return `check the <server> with <id>${id}</id> in ${file}${server.doubt ? `: ${server.doubt}` : ''}`;
}
