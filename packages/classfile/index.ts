export { ACCESS, javaReleaseOf, parseClass, type ClassFile, type Member } from './parse-class';
