import * as fs from 'node:fs';

/** Puts arguments in a file, since a long class path overflows a command line. Returns the argument that reads it. */
export function writeArgumentFile(file: string, args: string[]): string {
  const quote = (argument: string): string => `"${argument.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  fs.writeFileSync(file, `${args.map(quote).join('\n')}\n`);
  return `@${file}`;
}

/** On Linux the JVM decodes file names by the locale, and under `C` it cannot open a path that has an accent. */
export function withUtf8Locale(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return process.platform === 'linux' ? { ...env, LC_ALL: 'C.UTF-8' } : env;
}
