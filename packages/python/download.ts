import { allOrFail, fail, formatBytes, withContext, withProgress } from '../diagnostics';
import { addFile, basicAuthorization, createDownloader, findFile, type StoredFile } from '../store';
import { isEnabled, readFileIfPresent, redactUrl } from '../system';
import type { PythonSession } from './session';
import type { RemoteFile } from './uv/compile';
import { loginFor } from './uv/credentials';

/** Brings wheels and sdists into the store. One whose hash is known must have that hash. */
export async function downloadFiles(session: PythonSession, files: RemoteFile[]): Promise<StoredFile[]> {
  if (files.length === 0) return [];
  const { store, requirements } = session;
  const { env } = await session.uv();
  const downloader = createDownloader(
    store,
    { HTTPS_PROXY: env.ALL_PROXY, HTTP_PROXY: env.ALL_PROXY, ...env },
    authoritiesIn(env),
  );
  const written = [
    ...requirements.options.map((option) => option.replace(/^\S+ /, '')),
    ...requirements.wanted.flatMap(({ url }) => url ?? []),
  ];
  const logins = new Map<string, ReturnType<typeof loginFor>>();
  let done = 0;

  async function headersFor(url: URL): Promise<Record<string, string>> {
    const key = url.origin + url.pathname.split('/', 3).join('/');
    if (!logins.has(key)) logins.set(key, loginFor(url, session.projectFolder, written, env));
    const login = await logins.get(key);
    return login ? { authorization: basicAuthorization(login.username, login.password) } : {};
  }

  async function download({ file, url, sha256 }: RemoteFile): Promise<StoredFile> {
    const stored = sha256 && findFile(store, file, sha256);
    if (stored) return stored;
    if (url.protocol !== 'file:' && isEnabled(env.JOBPACK_OFFLINE)) failOffline(file);
    const fetched = await downloader.file({ url, headers: url.protocol === 'file:' ? {} : await headersFor(url) });
    if (!fetched)
      fail({
        code: 'not-found',
        message: `The index lists ${file}, but does not have it`,
        details: [{ text: redactUrl(url) }],
        hint: 'try again, or pin another version',
      });
    if (fetched.sha256 === (sha256 ?? fetched.sha256)) return addFile(store, file, fetched);
    return fail({
      code: 'checksum-mismatch',
      message: `${redactUrl(url)} does not have the hash that it should`,
      details: [{ text: `expected sha256 ${sha256}` }, { text: `received sha256 ${fetched.sha256}` }],
      hint: 'find out why it changed; if you trust the new file, run the lock target with --update',
    });
  }

  try {
    const describe = (): string =>
      `Downloading: ${done} of ${files.length} Python packages, ${formatBytes(downloader.receivedBytes())}`;
    return await withProgress(session.reporter, describe, () =>
      allOrFail(files.map((file) => download(file).finally(() => done++))),
    );
  } catch (error) {
    throw withContext(error, (diagnostic) => ({
      ...diagnostic,
      hint: diagnostic.hint ?? "check the credentials in pip's or uv's settings",
    }));
  } finally {
    await downloader.close();
  }
}

export function failOffline(file: string): never {
  return fail({ code: 'offline', message: `${file} is not in the store`, hint: 'run once without JOBPACK_OFFLINE' });
}

/** Python's tools take their certificate authorities from this file, and Node does not. */
function authoritiesIn(env: NodeJS.ProcessEnv): Buffer[] {
  return [env.SSL_CERT_FILE].flatMap((file) => (file && readFileIfPresent(file)) || []);
}
