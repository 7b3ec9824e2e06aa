export type { EmbeddedEngine, Engine } from './engine';
export { engineFor } from './engine-for';
export { lockedGraph, type LockedGraph } from './locked-graph';
export { checkScalaVersions } from './scala-check';
