import fc from 'fast-check';
import { removeTemporaryFolders } from './folders';

// A fixed seed keeps CI repeatable. JOBPACK_TEST_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.JOBPACK_TEST_SEED ?? 1) });

afterAll(removeTemporaryFolders);
