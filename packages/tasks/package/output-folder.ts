import * as fs from 'node:fs';
import * as path from 'node:path';
import { fail } from '../../diagnostics';
import { isWrittenByJobpack } from '../../shade';
import { readFileIfPresent, withScratchFolder } from '../../system';
import type { Project } from '../project';
import { DESKTOP_LITTER } from '../sources';
import { REPORT_FILE } from './report';

export const LAUNCH_FILE = 'launch.json';

export interface WrittenFile {
  /** From the output folder. */
  name: string;
  /** What the build's summary says of it, if it is worth a line. */
  holds?: string;
}

/** What in the output folder is not ours to delete. */
export function foreignFiles({ outputFolder }: Project): string[] {
  const stats = fs.lstatSync(outputFolder, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isDirectory()) return [''];
  const listed = listedInLaunchFile(outputFolder);
  const isOurs = (entry: fs.Dirent): boolean =>
    listed.includes(entry.name) ||
    DESKTOP_LITTER.test(entry.name) ||
    (entry.isFile() && entry.name.endsWith('.jar') && isWrittenByJobpack(path.join(outputFolder, entry.name)));
  return fs
    .readdirSync(outputFolder, { withFileTypes: true })
    .filter((entry) => !isOurs(entry))
    .map(({ name }) => name);
}

function listedInLaunchFile(folder: string): unknown[] {
  try {
    const { command, files } = JSON.parse(String(readFileIfPresent(path.join(folder, LAUNCH_FILE)))) as Record<
      string,
      unknown
    >;
    return Array.isArray(command) && Array.isArray(files) ? [LAUNCH_FILE, REPORT_FILE, ...(files as unknown[])] : [];
  } catch {
    return [];
  }
}

export function refuseForeignOutput(project: Project): void {
  const foreign = foreignFiles(project);
  if (foreign.length === 0) return;
  fail({
    code: 'output-occupied',
    message: `${project.display(project.outputFolder)} would be replaced, but it holds what jobpack did not write`,
    details: foreign.slice(0, 5).map((name) => ({ text: project.display(path.join(project.outputFolder, name)) })),
    hint: 'move that away, or name another folder with `output`',
  });
}

/** Lets `fill` write a new output folder beside the old one, and swaps the two only if it succeeds. */
export async function replaceOutput<T>(project: Project, fill: (folder: string) => Promise<T> | T): Promise<T> {
  const staging = path.join(project.folder, 'build', 'package');
  try {
    return await withScratchFolder(staging, async (scratch) => {
      const [fresh, old] = [path.join(scratch, 'fresh'), path.join(scratch, 'old')];
      fs.mkdirSync(fresh);
      const result = await fill(fresh);
      refuseForeignOutput(project);
      swap(fresh, project.outputFolder, old);
      return result;
    });
  } finally {
    [staging, path.dirname(staging)].forEach(removeIfEmpty);
  }
}

function swap(fresh: string, target: string, old: string): void {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  const existed = fs.existsSync(target);
  if (existed) fs.renameSync(target, old);
  try {
    fs.renameSync(fresh, target);
  } catch (error) {
    if (existed) fs.renameSync(old, target);
    throw error;
  }
}

function removeIfEmpty(folder: string): void {
  try {
    fs.rmdirSync(folder);
  } catch {
    // It holds another target's files, or another build's.
  }
}
