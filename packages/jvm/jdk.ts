import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../diagnostics';
import { findOnPath, readFileIfPresent, runProgram } from '../system';

export interface Jdk {
  java: string;
  javac: string;
  /** Such as `17.0.15`. */
  version: string;
  release: number;
}

const EXECUTABLE_SUFFIX = process.platform === 'win32' ? '.exe' : '';
/** The first whose compiler has `--release`. */
const OLDEST_USABLE = 9;

/** The JDK of JAVA_HOME, or else of PATH, if it can compile for `release`. */
export async function findJdk(env: NodeJS.ProcessEnv, release: number): Promise<Jdk> {
  const needed = Math.max(release, OLDEST_USABLE);
  const hint = `install JDK ${Math.max(needed, 11)} or newer, and point JAVA_HOME at it`;
  const javac = env.JAVA_HOME
    ? path.resolve(env.JAVA_HOME, 'bin', `javac${EXECUTABLE_SUFFIX}`)
    : findOnPath('javac', env);
  const jdk = javac !== undefined && fs.existsSync(javac) ? await inspect(javac, env) : undefined;
  if (!jdk) {
    const message = env.JAVA_HOME
      ? `JAVA_HOME is ${env.JAVA_HOME}, which is not a JDK: it has no working bin/javac`
      : 'No JDK was found: JAVA_HOME is not set, and PATH has no working javac';
    fail({ code: 'jdk-missing', message, hint });
  }
  if (jdk.release < needed) {
    fail({
      code: 'jdk-too-old',
      message: `The project targets Java ${release}, but the JDK is ${jdk.version}`,
      details: [{ text: jdk.javac }],
      hint: jdk.release < 11 ? hint : `${hint}; or set \`java: ${jdk.release}\` if that is what the job runs on`,
    });
  }
  return jdk;
}

async function inspect(found: string, env: NodeJS.ProcessEnv): Promise<Jdk | undefined> {
  const real = fs.realpathSync(found);
  const description = readFileIfPresent(path.join(real, '..', '..', 'release'))?.toString() ?? '';
  // Reading the release file spares a JVM start. Version managers' shims and macOS's stub have none, and are asked.
  const stated = /^JAVA_VERSION="([^"]+)"/m.exec(description)?.[1];
  const javac = stated ? real : found;
  const version = stated ?? /^javac (\S+)/m.exec((await runProgram(javac, ['-version'], { env })).output)?.[1];
  if (version === undefined) return undefined;
  const java = path.join(path.dirname(javac), `java${EXECUTABLE_SUFFIX}`);
  return { java, javac, version, release: parseInt(version.replace(/^1\./, ''), 10) };
}
