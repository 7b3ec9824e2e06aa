import { readJson, writeRecord, type Store } from '../../store';
import { BUILD_ID } from '../../system';
import type { Repository } from '../model/pom';
import type { Memory } from '../model/pom-source';
import { isSnapshot } from '../versions/snapshot';
import type { Endpoint } from './endpoints';

const ANY_RELEASE = '1';

/** Results are kept by the addresses that were really asked, so another mirror's answer is worked out afresh. */
export function createMemory(
  store: Store,
  endpointsFor: (version: string, repositories: Repository[]) => Endpoint[],
): Memory {
  const keyFor = (key: string, repositories: Repository[]): string =>
    [BUILD_ID, key, ...endpointsFor(ANY_RELEASE, repositories).map(({ url }) => url)].join(' ');
  return {
    // Anyone can edit a folder.
    lasts: ({ version }, repositories) =>
      !isSnapshot(version) && !endpointsFor(version, repositories).some(({ url }) => url.startsWith('file:')),
    recall: (key, repositories) => readJson(store, 'models', keyFor(key, repositories)),
    remember: (key, repositories, value) =>
      writeRecord(store, 'models', keyFor(key, repositories), JSON.stringify(value)),
  };
}
