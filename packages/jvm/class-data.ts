import * as fs from 'node:fs';
import * as path from 'node:path';
import { recordPath, type Store } from '../store';
import { withScratchFolder, type ProgramResult, statIfPresent } from '../system';
import type { Jdk } from './jdk';

/** The first JDK that can write an archive of the classes that a run loaded. */
const DYNAMIC_ARCHIVES = 13;

/**
 * Half of a small compilation is the JVM loading the compiler. The first run of a tool that succeeds leaves an
 * archive of its loaded classes in the store, which later runs map in. The JVM ignores an archive that does not fit.
 */
export async function withClassData(
  store: Store,
  jdk: Jdk,
  tool: string,
  run: (jvmFlags: string[]) => Promise<ProgramResult>,
): Promise<ProgramResult> {
  const archive = recordPath(
    store,
    'class-data',
    [tool, jdk.java, jdk.version, fs.statSync(jdk.javac).mtimeMs].join('\n'),
  );
  // The option's value is a list of paths.
  if (jdk.release < DYNAMIC_ARCHIVES || archive.includes(path.delimiter)) return run([]);
  const size = statIfPresent(archive)?.size;
  if (size !== undefined) return run(size === 0 ? [] : [`-XX:SharedArchiveFile=${archive}`, '-Xlog:disable']);

  return withScratchFolder(store.scratch, async (scratch) => {
    const fresh = path.join(scratch, 'archive');
    let result = await run([`-XX:ArchiveClassesAtExit=${fresh}`, '-Xlog:disable']);
    if (result.failure && !fs.existsSync(fresh)) {
      // A JDK built without class sharing refuses the option. An empty archive remembers that.
      result = await run([]);
      fs.writeFileSync(fresh, '');
    }
    if (!result.failure && fs.existsSync(fresh)) {
      fs.mkdirSync(path.dirname(archive), { recursive: true });
      fs.renameSync(fresh, archive);
    }
    return result;
  });
}
