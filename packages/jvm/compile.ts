import * as fs from 'node:fs';
import * as path from 'node:path';
import { JobpackError } from '../diagnostics';
import type { Store } from '../store';
import { runProgram } from '../system';
import { withClassData } from './class-data';
import { explainCompilerOutput } from './compiler-output';
import type { Jdk } from './jdk';
import { withUtf8Locale, writeArgumentFile } from './launcher';

export interface Compilation {
  /** Relative to `workingFolder`, as they are to appear in errors. */
  sources: string[];
  classpath: string[];
  release: number;
  workingFolder: string;
  /** Its parent is private to this build, and takes the compiler's other files. */
  classesFolder: string;
}

/** A compilation is over before the optimising JIT or a parallel collector has paid for itself. */
const JVM_FLAGS = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xms128m', '-XX:-UsePerfData'];
/** Errors are parsed, so they must be in English and UTF-8. */
const OUTPUT_FLAGS = ['-Duser.language=en', '-Dfile.encoding=UTF-8', '-Dstderr.encoding=UTF-8'];

export async function compileJava(
  jdk: Jdk,
  compilation: Compilation,
  { store, env }: { store: Store; env: NodeJS.ProcessEnv },
): Promise<void> {
  const { sources, classpath, release, workingFolder, classesFolder } = compilation;
  fs.mkdirSync(classesFolder, { recursive: true });
  const argumentFile = writeArgumentFile(`${classesFolder}.arguments`, [
    ...['--release', String(release), '-encoding', 'UTF-8', '-g', '-nowarn', '-proc:none', '-d', classesFolder],
    // Left unset, these two paths would reach for CLASSPATH, the working folder and sources inside jars.
    ...['-classpath', [classesFolder, ...classpath].join(path.delimiter), '-sourcepath', classesFolder],
    ...sources.map((source) => (source.startsWith('-') ? `./${source}` : source)),
  ]);
  const result = await withClassData(store, jdk, 'javac', (classDataFlags) => {
    const flags = [...JVM_FLAGS, ...OUTPUT_FLAGS, ...classDataFlags].map((flag) => `-J${flag}`);
    return runProgram(jdk.javac, [...flags, argumentFile], { cwd: workingFolder, env: withUtf8Locale(env) });
  });
  if (result.failure) throw new JobpackError(explainCompilerOutput(result.output || result.failure));
}
