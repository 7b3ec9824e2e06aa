export { compileJava, type Compilation } from './compile';
export { findJdk, type Jdk } from './jdk';
export { runJava, type JavaCommand } from './run-java';
