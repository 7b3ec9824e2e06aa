export { findNewerClasses, newestJavaIn } from './bytecode-level';
export { folderInput, jarInput, type ShadeInput } from './input';
export { isWrittenByJobpack, mainClassOf } from './jar-manifest';
export { checkMainClass } from './main-class';
export type { JarPlan } from './plan';
export { reportJar, type JarReport } from './report';
export { explainUnusedPattern, shade, type Shaded } from './shade';
