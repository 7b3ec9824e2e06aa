import { randomUUID } from 'node:crypto';
import build from './build-id.json';

/**
 * A hash of the plugin's own code, for the keys of results that depend on it. A version number would not do, since
 * builds from git share one. Sources that are run unbuilt, as in tests, trust nothing that an earlier run stored.
 */
export const BUILD_ID: string = build.id || randomUUID();
