import * as path from 'node:path';
import { formatCount, withProgress } from '../../diagnostics';
import { compileJava, findJdk } from '../../jvm';
import { folderInput, type ShadeInput } from '../../shade';
import { listFiles } from '../../system';
import type { ClasspathEntry } from '../classpath';
import type { Context } from '../context';
import type { Project } from '../project';
import { isSourceFile, SOURCE_FOLDERS } from '../sources';

/** The project's classes, compiled into `scratch`, and its resources. */
export async function compileProject(
  project: Project,
  context: Context,
  classpath: ClasspathEntry[],
  scratch: string,
): Promise<ShadeInput> {
  const classesFolder = path.join(scratch, 'classes');
  const sources = listJavaSources(project);
  if (sources.length > 0) {
    const jdk = await findJdk(context.env, project.java);
    const compilation = {
      sources,
      classpath: classpath.map((entry) => entry.path),
      release: project.java,
      workingFolder: project.workspaceRoot,
      classesFolder,
    };
    const describe = (): string => `Compiling ${formatCount(sources.length, 'Java file')}`;
    await withProgress(context.reporter, describe, () => compileJava(jdk, compilation, context));
  }
  const folders = [classesFolder, path.join(project.folder, SOURCE_FOLDERS.resources)];
  return folderInput(folders, project.name, isSourceFile);
}

/** From the workspace root. */
export function listJavaSources({ folder, root }: Project): string[] {
  return (
    listFiles(path.join(folder, SOURCE_FOLDERS.java))
      // A shaded jar is no module, and a descriptor would make javac ignore the class path.
      .filter((name) => name.endsWith('.java') && name !== 'module-info.java')
      .map((name) => path.posix.join(root, SOURCE_FOLDERS.java, name))
  );
}
