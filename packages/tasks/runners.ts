import * as fs from 'node:fs';
import * as path from 'node:path';
import type { Runner } from '../engines';
import { compileJava, findJdk } from '../jvm';
import { memoFolder } from '../store';
import type { Context } from './context';

/** The folder of a runner's classes, which are compiled on first use. */
export function compileRunner(
  { source }: Runner,
  release: number,
  classpath: string[],
  context: Context,
): Promise<string> {
  const key = JSON.stringify([fs.readFileSync(source, 'utf8'), release, classpath.map((jar) => path.basename(jar))]);
  return memoFolder(context.store, 'runners', key, async (classesFolder) => {
    const jdk = await findJdk(context.env, release);
    await compileJava(
      jdk,
      { sources: [source], classpath, release, workingFolder: classesFolder, classesFolder },
      context,
    );
  });
}
