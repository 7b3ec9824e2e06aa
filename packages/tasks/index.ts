export { createContext, type Context } from './context';
export { isLockCurrent } from './lock/declarations';
export { lockProject, type LockOptions } from './lock/lock-project';
export { foreignFiles } from './package/output-folder';
export { packageProject } from './package/package-project';
export { loadProject, type Project, type ProjectPlace } from './project';
export { runJob } from './run/run-job';
export { inputsOf, type Input } from './inputs';
export { showDependencies, type DepsOptions } from './deps/show-dependencies';
