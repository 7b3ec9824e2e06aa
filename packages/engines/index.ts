export type { EmbeddedEngine, Engine, Launch, PythonSupport, Runner } from './engine';
export { engineFor } from './engine-for';
export { lockedGraph, type LockedGraph } from './locked-graph';
export { checkScalaVersions } from './scala-check';
