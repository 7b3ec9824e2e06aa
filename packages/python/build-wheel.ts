import * as fs from 'node:fs';
import * as path from 'node:path';
import { openZip, writeZip } from '../archive';
import { fail, withProgress, type Detail } from '../diagnostics';
import { memoFolder } from '../store';
import { listFiles, runProgram } from '../system';
import type { PythonSession } from './session';
import { hashProjectFolder, listProjectFiles, withoutNewEggInfo } from './source-files';
import { parseWheelName, pickWheel } from './tags';
import { describeTarget, minorOf } from './target';
import { toolOutput } from './uv/tool-output';

/** Puts the sources in a scratch folder, and returns the sdist or folder to build, then others to try if that fails. */
export type PrepareSources = (scratch: string) => Promise<string[]> | string[];

/** 1980-02-01, which is also the date of every zip entry that we write. */
const SOURCE_DATE_EPOCH = '318211200';

/** Builds once for each `identity`, and returns the stored wheel. It is for the host: see `checkBuiltWheel`. */
export async function buildWheel(
  session: PythonSession,
  label: string,
  identity: string,
  prepare: PrepareSources,
): Promise<string> {
  const key = [identity, session.target.version, process.platform, process.arch].join(' ');
  const folder = await memoFolder(session.store, 'built-wheels', key, (target) =>
    withProgress(
      session.reporter,
      () => `Building ${label} from source`,
      async () => {
        const scratch = path.dirname(target);
        const built = await runBuild(session, label, await prepare(scratch), scratch);
        const interpreter = await session.interpreter();
        // Not stored, since installing the right Python is the cure.
        if (!interpreter && !isPure(built))
          failUnbuildable(
            session,
            label,
            `it has native code, and Python ${session.target.version} is not installed here`,
          );
        normalize(built, path.join(target, path.basename(built)));
      },
    ),
  );
  return path.join(folder, fs.readdirSync(folder)[0] ?? '');
}

/** Builds from a copy, since build backends litter. One that needs more than its folder, such as git, gets the original. */
export function buildFolder(session: PythonSession, label: string, folder: string): Promise<string> {
  return withoutNewEggInfo([folder], () =>
    buildWheel(session, label, hashProjectFolder(folder), (scratch) => {
      const copy = path.join(scratch, 'sources');
      for (const name of listProjectFiles(folder))
        fs.cpSync(path.join(folder, name), path.join(copy, name), { dereference: true });
      return [copy, folder];
    }),
  );
}

export async function checkOut(
  session: PythonSession,
  label: string,
  { url, commit }: { url: string; commit: string },
  scratch: string,
): Promise<string> {
  const folder = path.join(scratch, 'sources');
  const env = { ...session.env, GIT_TERMINAL_PROMPT: '0' };
  for (const args of [
    ['clone', '--quiet', '--no-checkout', '--', url, folder],
    ['-C', folder, 'checkout', '--quiet', '--recurse-submodules', commit],
  ]) {
    const { failure, output } = await runProgram('git', args, { env });
    if (failure)
      fail({
        code: 'unreachable',
        message: `git could not fetch ${label}`,
        details: toolOutput(output || failure),
        hint: "check git's access to it",
      });
  }
  return folder;
}

async function runBuild(session: PythonSession, label: string, sources: string[], scratch: string): Promise<string> {
  const [uv, interpreter] = [await session.uv(), await session.interpreter()];
  const output = path.join(scratch, 'built');
  let details: Detail[] = [];
  for (const source of sources) {
    const args = [
      'build',
      '--wheel',
      '--no-sources',
      '--no-create-gitignore',
      '--out-dir',
      output,
      ...uv.indexFlags,
      ...(interpreter ? ['--python', interpreter] : []),
      source,
    ];
    const result = await uv.run(args, { SOURCE_DATE_EPOCH });
    const wheel = listFiles(output).find((name) => name.endsWith('.whl'));
    if (wheel && !result.failure) return path.join(output, wheel);
    details = toolOutput(result.output, 15);
  }
  return failUnbuildable(session, label, 'its build failed', details);
}

/** Build backends differ in the order, dates and modes that they write. */
function normalize(built: string, target: string): void {
  const zip = openZip(built);
  const entries = zip.entries
    .filter(({ name }) => !name.endsWith('/'))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  writeZip(
    target,
    entries.map((entry) => ({
      name: entry.name,
      content: { kind: 'bytes', bytes: zip.read(entry) },
      mode: entry.mode & 0o100 ? 0o100755 : undefined,
    })),
  );
  zip.close();
}

function isPure(wheel: string): boolean {
  return parseWheelName(path.basename(wheel))?.tags.every((tag) => tag.endsWith('-any')) ?? false;
}

/** A wheel built here may ship only if it is pure Python, or native code that the cluster can load. */
export function checkBuiltWheel(session: PythonSession, label: string, wheel: string): void {
  const { target } = session;
  const file = path.basename(wheel);
  if (!pickWheel([{ file }], target))
    failUnbuildable(session, label, 'it has native code, which can be built only for this machine', [
      { text: `built ${file}` },
    ]);
  const needed = isPure(wheel) ? 0 : newestGlibcIn(wheel);
  if (needed > minorOf(target.glibc)) {
    failUnbuildable(
      session,
      label,
      `built here, it needs glibc 2.${needed}`,
      [],
      `set \`python.glibc: 2.${needed}\` if the cluster has that; or `,
    );
  }
}

/** A shared library names the symbol versions that it needs, as plain text. */
function newestGlibcIn(wheel: string): number {
  const zip = openZip(wheel);
  const libraries = zip.entries
    .filter(({ name }) => /\.so(\.|$)/.test(name))
    .map((entry) => zip.read(entry).toString('latin1'));
  zip.close();
  return Math.max(
    0,
    ...libraries.flatMap((text) => [...text.matchAll(/\0GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor))),
  );
}

function failUnbuildable(
  { target }: PythonSession,
  label: string,
  reason: string,
  details: Detail[] = [],
  firstCure = '',
): never {
  return fail({
    code: 'python-build-failed',
    message: `${label} has no wheel for ${describeTarget(target)}, and ${reason}`,
    details,
    hint: `${firstCure}pin a version that has such a wheel; or build one on a machine like the cluster's and list its path; or install it on the cluster and list it under \`python.provided\``,
  });
}
