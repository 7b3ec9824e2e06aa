import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pLimit from 'p-limit';
import { errorCode, errorMessage, explainSystemError, fail, JobpackError } from '../diagnostics';
import { createScratchFolder, redactUrl } from '../system';
import { createHttpClient, type HttpRequest, type HttpResponse } from './http';
import type { Store, StoredFile } from './store';

export type DownloadRequest = HttpRequest;

/** A whole file in the scratch area. The caller checks it before it enters the store. */
export interface Download extends StoredFile {
  sha1: string;
  header(name: string): string | undefined;
}

export interface Downloader {
  /** Both give nothing for a file that the server does not have. `file:` URLs work too. */
  file(request: DownloadRequest): Promise<Download | undefined>;
  bytes(request: DownloadRequest): Promise<{ bytes: Buffer; header: Download['header'] } | undefined>;
  receivedBytes(): number;
  close(): Promise<void>;
}

type Receive<T> = (body: Readable, header: Download['header']) => Promise<T>;

const PARALLEL_DOWNLOADS = 16;
const RETRY_DELAYS_MILLISECONDS = [250, 1000, 3000];
const MAX_RETRY_AFTER_MILLISECONDS = 60_000;
/** For POMs, metadata and checksums, which are held in memory. The largest real POMs are about 1 MB. */
const MAX_SMALL_FILE_BYTES = 32 * 1024 * 1024;

/** A failure that the next attempt may not meet. */
class PassingFailure extends Error {
  constructor(
    message: string,
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

/** `authorities` are PEM certificates to trust besides Node's own. */
export function createDownloader(store: Store, env: NodeJS.ProcessEnv, authorities: Buffer[] = []): Downloader {
  const http = createHttpClient(env, authorities);
  const limit = pLimit(PARALLEL_DOWNLOADS);
  // Without this, each of hundreds of files would wait out its own retries against a host that is down.
  const deadOrigins = new Map<string, JobpackError>();
  let scratch: string | undefined;
  let received = 0;

  async function attempt<T>(request: DownloadRequest, receive: Receive<T>): Promise<T | undefined> {
    const response = await http.get(request);
    if (response.status === 200) return receive(response.body, response.header);
    await response.discard();
    return rejectStatus(request.url, response);
  }

  async function download<T>(request: DownloadRequest, receive: Receive<T>): Promise<T | undefined> {
    if (request.url.protocol === 'file:') {
      const file = fileURLToPath(request.url);
      return fs.existsSync(file) ? receive(fs.createReadStream(file), () => undefined) : undefined;
    }
    for (let retries = 0; ; retries++) {
      const dead = deadOrigins.get(request.url.origin);
      if (dead) throw dead;
      try {
        return await attempt(request, receive);
      } catch (error) {
        if (error instanceof JobpackError || explainSystemError(error)) throw error;
        const delay = RETRY_DELAYS_MILLISECONDS[retries];
        if (delay === undefined || isCertificateError(error)) {
          const failure = unreachable(request.url, error);
          if (isHostDown(error)) deadOrigins.set(request.url.origin, failure);
          throw failure;
        }
        await sleep((error instanceof PassingFailure ? error.retryAfter : undefined) ?? delay);
      }
    }
  }

  const toFile: Receive<Download> = async (body, header) => {
    scratch ??= createScratchFolder(store.scratch);
    const file = path.join(scratch, randomUUID());
    const [sha256, sha1] = [createHash('sha256'), createHash('sha1')];
    const descriptor = fs.openSync(file, 'w');
    let size = 0;
    try {
      for await (const chunk of body as AsyncIterable<Buffer>) {
        fs.writeFileSync(descriptor, chunk);
        sha256.update(chunk);
        sha1.update(chunk);
        size += chunk.length;
        received += chunk.length;
      }
    } finally {
      fs.closeSync(descriptor);
    }
    return { path: file, size, sha256: sha256.digest('hex'), sha1: sha1.digest('hex'), header };
  };

  return {
    file: (request) => limit(() => download(request, toFile)),
    bytes: (request) =>
      limit(() => download(request, async (body, header) => ({ bytes: await toBytes(request.url, body), header }))),
    receivedBytes: () => received,
    async close() {
      limit.clearQueue();
      await http.close();
      if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
    },
  };
}

async function toBytes(url: URL, body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SMALL_FILE_BYTES) {
      fail({
        code: 'bad-download',
        message: `${redactUrl(url)} is over 32 MiB, which no file of its kind is`,
        hint: "check the repository's URL",
      });
    }
  }
  return Buffer.concat(chunks);
}

function rejectStatus(url: URL, response: HttpResponse): undefined {
  const { status } = response;
  if (status === 404 || status === 410) return undefined;
  if (status === 401 || status === 403 || status === 407) {
    fail({
      code: 'not-authorized',
      message: `${status === 407 ? `The proxy for ${url.origin}` : url.origin} refused access (HTTP ${status})`,
      details: [{ text: redactUrl(url) }],
      hint: status === 407 ? "check the proxy's user name and password" : undefined,
    });
  }
  if (status === 408 || status === 429 || status >= 500) {
    throw new PassingFailure(`HTTP ${status}`, parseRetryAfter(response.header('retry-after')));
  }
  throw unreachable(url, new Error(`HTTP ${status}`));
}

function parseRetryAfter(value: string | undefined): number | undefined {
  if (value === undefined) return undefined;
  const milliseconds = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(milliseconds) ? undefined : Math.min(Math.max(milliseconds, 0), MAX_RETRY_AFTER_MILLISECONDS);
}

function isCertificateError(error: unknown): boolean {
  return /CERT|UNABLE_TO_VERIFY/.test(errorCode(error) ?? '');
}

function isHostDown(error: unknown): boolean {
  const silent = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E\w+UNREACH|ETIMEDOUT|UND_ERR_(CONNECT|HEADERS)_TIMEOUT)$/;
  return isCertificateError(error) || silent.test(errorCode(error) ?? '');
}

function unreachable(url: URL, error: unknown): JobpackError {
  return new JobpackError([
    {
      code: 'unreachable',
      message: `Cannot download from ${url.origin}: ${errorMessage(error)}`,
      details: [{ text: redactUrl(url) }],
      hint: isCertificateError(error)
        ? 'for a private certificate authority, set NODE_EXTRA_CA_CERTS to its PEM file'
        : 'check the network, HTTPS_PROXY and your mirror, then try again; finished downloads are kept',
    },
  ]);
}
