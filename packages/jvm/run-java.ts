import * as path from 'node:path';
import { runAttached } from '../system';
import type { Jdk } from './jdk';
import { withUtf8Locale, writeArgumentFile } from './launcher';

export interface JavaCommand {
  flags: string[];
  classpath: string[];
  mainClass: string;
  args: string[];
}

/** Runs a program on the user's terminal, and returns what went wrong, if anything did. */
export function runJava(
  jdk: Jdk,
  { flags, classpath, mainClass, args }: JavaCommand,
  { cwd, env, scratch }: { cwd: string; env: NodeJS.ProcessEnv; scratch: string },
): Promise<string | undefined> {
  const options = writeArgumentFile(path.join(scratch, 'java.arguments'), [
    ...flags,
    '-cp',
    classpath.join(path.delimiter),
  ]);
  return runAttached(jdk.java, [options, mainClass, ...args], { cwd, env: withUtf8Locale(env) });
}
