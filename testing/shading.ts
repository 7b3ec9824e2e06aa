import * as path from 'node:path';
import { writeZip } from '../packages/archive';
import { formatDiagnostic } from '../packages/diagnostics';
import { parseManifest } from '../packages/manifest';
import { jarInput, reportJar, shade, type JarReport } from '../packages/shade';
import { openStore } from '../packages/store';
import { hashFile } from '../packages/system';
import { run } from './commands';
import { temporaryFolder } from './folders';
import { java } from './java';

export interface ShadedJar {
  jar: string;
  names(): string[];
  warnings: string;
  report: JarReport;
}

/** The first jar stands for the project's own files. The others are labelled `jar1` and so on. */
export async function shadeJars(
  jars: string[],
  settings = '{}',
  { mainClass = 'Main', provided = [] as string[] } = {},
): Promise<ShadedJar> {
  const shaded = await shade({
    inputs: jars.map((file, index) => jarInput(file, `jar${index}`, index === 0 ? undefined : hashFile(file))),
    settings: parseManifest(`shade: ${settings}`, 'jobpack.yaml', '/').shade,
    mainClass,
    store: openStore({ JOBPACK_CACHE: temporaryFolder() }),
    isProvided: (name) => provided.includes(name),
  });
  const jar = path.join(temporaryFolder(), 'shaded.jar');
  writeZip(jar, shaded.plan.files.values());
  return {
    jar,
    names: () =>
      run('unzip', ['-Z1', jar])
        .split('\n')
        .filter((name) => /[^/]$/.test(name)),
    warnings: shaded.findings.map((finding) => formatDiagnostic('warning', finding)).join('\n'),
    report: reportJar(shaded),
  };
}

/** What `Main` prints from the shaded jar, which has to be what it prints from the plain class path. */
export async function behaviour(jars: string[], settings?: string): Promise<ShadedJar & { printed: string }> {
  const shaded = await shadeJars(jars, settings);
  const [printed, plain] = [java('-jar', shaded.jar), java('-cp', jars.join(path.delimiter), 'Main')];
  if (printed !== plain) throw new Error(`The shaded jar prints\n${printed}\nbut the class path prints\n${plain}`);
  return { ...shaded, printed };
}

export function mainSource(body: string, members = ''): string {
  return `import java.io.*; import java.util.*; public class Main { ${members} static void say(Object o) { System.out.print(o + " "); }
    public static void main(String[] args) throws Throwable { ${body} } }`;
}
