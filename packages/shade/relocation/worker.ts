import { workerData } from 'node:worker_threads';
import type { Store } from '../../store';
import { createRelocator, type RelocationSpec } from './relocator';
import { rewriteIntoStore, type StoredRewrite } from './rewrite';

export interface WorkerData {
  jars: StoredRewrite[];
  spec: RelocationSpec;
  store: Store;
  counter: Int32Array;
}

const { jars, spec, store, counter } = workerData as WorkerData;
void rewriteIntoStore(jars, createRelocator(spec), store, counter);
