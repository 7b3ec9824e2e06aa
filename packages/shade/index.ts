export { folderInput, jarInput, type ShadeInput } from './input';
export { checkMainClass } from './main-class';
export { planJar, type JarPlan, type PlannedFile, type ShadeOptions } from './plan';
export { isWrittenByJobpack } from './jar-manifest';
export { findNewerClasses, newestJavaIn } from './bytecode-level';
