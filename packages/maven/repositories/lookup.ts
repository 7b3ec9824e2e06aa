import { fail, JobpackError } from '../../diagnostics';
import { readRecord, writeRecord, type Store } from '../../store';
import { redactUrl } from '../../system';
import type { Endpoint } from './endpoints';

/** One file, to be found in the first of several endpoints that has it. */
export interface Lookup<T> {
  name: string;
  path: string;
  /** What an earlier download from this endpoint left in the store. */
  recall(key: string): T | undefined;
  download(endpoint: Endpoint, key: string): Promise<T | undefined>;
  /** Whether a file of this name can change, so that the store serves it only when offline. */
  changes?: boolean;
}

export interface LookupContext {
  store: Store;
  offline: boolean;
}

/**
 * The store remembers what each address gave, absence too, so a warm lookup asks nobody, and one repository's file
 * never answers for another's. A file that no endpoint had is asked for again, as it may have been published since.
 */
export async function lookUp<T>(
  endpoints: Endpoint[],
  lookup: Lookup<T>,
  { store, offline }: LookupContext,
): Promise<T | undefined> {
  const keyOf = (endpoint: Endpoint): string => redactUrl(endpoint.url) + lookup.path;
  const isLocal = (endpoint: Endpoint): boolean => endpoint.url.startsWith('file:');
  const recall = (endpoint: Endpoint): T | undefined =>
    isLocal(endpoint) || (lookup.changes && !offline) ? undefined : lookup.recall(keyOf(endpoint));
  const wasAbsent = (endpoint: Endpoint): boolean => readRecord(store, 'absent', keyOf(endpoint)) !== undefined;
  let failure: JobpackError | undefined;
  let unasked = false;

  for (const [index, endpoint] of endpoints.entries()) {
    const stored = recall(endpoint);
    if (stored !== undefined) return stored;
    if (!isLocal(endpoint)) {
      unasked ||= offline && !endpoint.blocked && !wasAbsent(endpoint);
      if (offline || (endpoints.slice(index + 1).some((later) => recall(later) !== undefined) && wasAbsent(endpoint)))
        continue;
    }
    try {
      const found = await lookup.download(endpoint, keyOf(endpoint));
      if (found !== undefined) return found;
      if (!isLocal(endpoint)) writeRecord(store, 'absent', keyOf(endpoint), '');
    } catch (error) {
      // As in Maven, a repository that fails is passed over if a later one has the file. A wrong file never is.
      if (!(error instanceof JobpackError) || error.diagnostics[0]?.code === 'checksum-mismatch') throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
  if (!unasked) return undefined;
  return fail({
    code: 'offline',
    message: `${lookup.name} is not in the store`,
    hint: 'run once without JOBPACK_OFFLINE, or copy the store of a machine that has',
  });
}
