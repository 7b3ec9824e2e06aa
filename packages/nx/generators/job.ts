import * as path from 'node:path';
import { generateFiles, offsetFromRoot, type GeneratorCallback, type Tree } from '@nx/devkit';
import { formatDiagnostic, type Diagnostic } from '../../diagnostics';
import { MANIFEST_FILE } from '../../manifest';
import { isInside, toPosix } from '../../system';
import { createContext, loadProject, lockProject } from '../../tasks';
import { diagnosticsOf } from '../faults';
import { identifiersFor } from './identifiers';
import initGenerator from './init';

interface JobOptions {
  directory: string;
  engine: 'flink';
  language: 'java' | 'python' | 'sql';
}

export default function jobGenerator(tree: Tree, { directory, engine, language }: JobOptions): GeneratorCallback {
  const root = toProjectRoot(tree, directory);
  const name = path.basename(path.join(tree.root, root));
  const { packageName, className, moduleName } = identifiersFor(name);
  refuseToOverwrite(tree, root);

  initGenerator(tree);
  generateFiles(tree, path.join(__dirname, 'templates', `${engine}-${language}`), root, {
    packageName,
    className,
    moduleName,
    packagePath: packageName.replaceAll('.', '/'),
    schema: `${root === '.' ? './' : offsetFromRoot(root)}node_modules/jobpack/schema.json`,
  });
  ignoreOutputs(tree, root, language);
  return () => lockNewProject(tree.root, root, name);
}

function toProjectRoot(tree: Tree, directory: string): string {
  const folder = path.resolve(tree.root, directory.replaceAll('\\', '/'));
  if (isInside(tree.root, folder)) return toPosix(path.relative(tree.root, folder)) || '.';
  return refuse({
    code: 'option-invalid',
    message: `${directory} is outside the workspace`,
    hint: 'name a folder such as jobs/orders',
  });
}

function refuseToOverwrite(tree: Tree, root: string): void {
  const taken = [MANIFEST_FILE, 'src', 'job.sql']
    .map((name) => path.posix.join(root, name))
    .find((file) => tree.exists(file));
  if (taken) refuse({ code: 'project-exists', message: `${taken} already exists`, hint: 'name another folder' });
}

/** The rules are anchored: a bare `build/` would hide a package such as com/acme/build. */
function ignoreOutputs(tree: Tree, root: string, language: JobOptions['language']): void {
  const file = path.posix.join(root, '.gitignore');
  const present = tree.read(file, 'utf-8') ?? '';
  const missing = ['/dist/', '/build/', ...(language === 'python' ? ['__pycache__/'] : [])].filter(
    (rule) => !present.split(/\r?\n/).includes(rule),
  );
  if (missing.length > 0) tree.write(file, `${present.replace(/(?<=[^\n])$/, '\n')}${missing.join('\n')}\n`);
}

/** The files are written by now, so a failure here is no reason to fail: the first build locks too. */
async function lockNewProject(workspaceRoot: string, root: string, name: string): Promise<void> {
  const context = createContext(process.env, process.stderr);
  try {
    await lockProject(
      loadProject({ workspaceRoot, root, name, commandFor: (target) => `nx run ${name}:${target}` }),
      context,
    );
  } catch (error) {
    for (const diagnostic of diagnosticsOf(error)) context.reporter.warn(diagnostic);
    context.reporter.info('The job was created without its lock. Its first build will write one.');
  }
}

/** Nx prints the message of a generator's error, without a stack trace. */
function refuse(diagnostic: Diagnostic): never {
  throw new Error(formatDiagnostic('error', diagnostic));
}
