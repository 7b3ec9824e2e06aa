import * as fs from 'node:fs';
import * as path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse, stringify } from 'smol-toml';
import { fail, type Diagnostic } from '../../diagnostics';
import { withScratchFolder } from '../../system';
import { tableOf, tablesOf, textOf, type Table } from '../requirements/reader';
import type { Requirement } from '../requirements/requirement';
import type { PythonSession } from '../session';
import { withoutNewEggInfo } from '../source-files';
import { describeTarget, uvTargetFlags } from '../target';
import { toolOutput } from './tool-output';

export interface CompileRequest {
  requirements: string[];
  constraints?: string[];
  /** Paths or URLs that uv reads itself. */
  projectFiles?: string[];
  constraintUrls?: string[];
  /** Versions that are kept while they fit. */
  preferences?: { name: string; version: string }[];
  withoutDependencies?: boolean;
}

export interface RemoteFile {
  file: string;
  url: URL;
  sha256?: string;
  size?: number;
}

/** One package of a resolution, with the places that it can be had from. */
export interface Candidate {
  name: string;
  version?: string;
  /** Wheels, and perhaps an sdist. */
  files: RemoteFile[];
  /** Whether a requirement gave its place, and no index. */
  direct: boolean;
  folder?: string;
  git?: { url: string; commit: string };
  subdirectory?: string;
}

/** Resolves for the session's target. pip could not: it judges markers for the host, whatever it is told. */
export function compile(session: PythonSession, request: CompileRequest): Promise<Candidate[]> {
  const packages = (request.preferences ?? []).map(({ name, version }) => ({ name, version }));
  const earlier = stringify({ 'lock-version': '1.0', 'created-by': 'jobpack', packages });
  return runCompile(session, request, { name: 'pylock.toml', earlier }, (text, folder) =>
    tablesOf(parse(text).packages).map((entry) => toCandidate(entry, folder)),
  );
}

/** For each package, those that need it. The empty name stands for the request itself. */
export function compileRequirers(session: PythonSession, request: CompileRequest): Promise<Map<string, string[]>> {
  const earlier = (request.preferences ?? []).map(({ name, version }) => `${name}==${version}\n`).join('');
  return runCompile(session, request, { name: 'requirements.txt', earlier }, (text) => {
    const blocks = [...text.matchAll(/^([\w.-]+)(?:==| @ ).*\n((?: +#.*\n)*)/gm)];
    const requirersIn = (comments: string): string[] =>
      [...comments.matchAll(/# +(?:via )?(\S.*)/g)].flatMap(([, source = '']) =>
        /^(via$|-c )/.test(source) ? [] : /^[\w.-]+$/.test(source) ? [source] : [''],
      );
    return new Map(blocks.map(([, name = '', comments = '']) => [name, [...new Set(requirersIn(comments))]]));
  });
}

/** The output's name chooses its format, and uv takes its preferences from the text that it is about to replace. */
function runCompile<T>(
  session: PythonSession,
  request: CompileRequest,
  { name, earlier }: { name: string; earlier: string },
  read: (text: string, folder: string) => T,
): Promise<T> {
  const { requirements, target, store } = session;
  const localFolders = [...requirements.inputs, ...requirements.projectFiles.map((file) => path.dirname(file))];
  return withScratchFolder(store.scratch, async (scratch) => {
    const write = (name: string, text: string): string => {
      fs.writeFileSync(path.join(scratch, name), text);
      return path.join(scratch, name);
    };
    const output = write(name, earlier);
    const constraints = [...(request.constraintUrls ?? []).map((url) => `-c ${url}`), ...(request.constraints ?? [])];
    const uv = await session.uv();
    const interpreter = await session.interpreter();
    const args = [
      ...['pip', 'compile', '--quiet', '--output-file', output, ...uv.indexFlags, ...uvTargetFlags(target)],
      ...(interpreter ? ['--python', interpreter] : []),
      ...(request.withoutDependencies ? ['--no-deps'] : []),
      // As a URL, since uv splits this option's value at spaces.
      ...['--constraints', pathToFileURL(write('constraints.txt', constraints.join('\n'))).href],
      write('requirements.in', [...requirements.options, ...request.requirements].join('\n')),
      ...(request.projectFiles ?? []),
    ];
    const result = await withoutNewEggInfo(localFolders, () => uv.run(args));
    if (result.failure) fail(explainFailure(result.output || result.failure, session));
    return read(fs.readFileSync(output, 'utf8'), scratch);
  });
}

function toCandidate(entry: Table, base: string): Candidate {
  const [archive, directory, vcs] = [tableOf(entry.archive), tableOf(entry.directory), tableOf(entry.vcs)];
  const files = [...tablesOf(entry.wheels), tableOf(entry.sdist), archive].flatMap((item): RemoteFile[] => {
    const address =
      textOf(item.url) ?? (textOf(item.path) && pathToFileURL(path.resolve(base, textOf(item.path) ?? '')));
    if (!address) return [];
    const url = new URL(address);
    const file = textOf(item.name) ?? decodeURIComponent(path.posix.basename(url.pathname));
    return [
      {
        file,
        url,
        sha256: textOf(tableOf(item.hashes).sha256),
        size: typeof item.size === 'number' ? item.size : undefined,
      },
    ];
  });
  const [gitUrl, commit, folder] = [textOf(vcs.url), textOf(vcs['commit-id']), textOf(directory.path)];
  return {
    name: textOf(entry.name) ?? '',
    version: textOf(entry.version),
    files,
    direct: (entry.archive ?? entry.directory ?? entry.vcs) !== undefined,
    folder: folder && path.resolve(base, folder),
    git: gitUrl && commit ? { url: gitUrl, commit } : undefined,
    subdirectory: textOf(vcs.subdirectory ?? archive.subdirectory),
  };
}

function explainFailure(output: string, { requirements, target }: PythonSession): Diagnostic {
  const said = toolOutput(output.replace(/^error: No solution found.*\n\s*cause: /, '').replace(/^ +/gm, ''));
  if (/[Nn]etwork (connectivity is|was) disabled/.test(output)) {
    return {
      code: 'offline',
      message: 'uv needs what the store lacks',
      details: said,
      hint: 'run once without JOBPACK_OFFLINE',
    };
  }
  if (/\b40[13] (Unauthorized|Forbidden)|lack of valid authentication/.test(output)) {
    return {
      code: 'not-authorized',
      message: 'A Python index refused access',
      details: said,
      hint: "check the credentials in pip's or uv's settings",
    };
  }
  if (/Failed to fetch|error sending request/.test(output)) {
    return {
      code: 'unreachable',
      message: 'A Python index cannot be reached',
      details: said,
      hint: "check the network, and pip's or uv's index settings",
    };
  }
  const isNamed = ({ name }: Requirement): boolean =>
    name !== undefined && new RegExp(`(?<![\\w-])${name}(?![\\w-])`).test(output);
  const places = [...requirements.wanted, ...requirements.provided, ...requirements.constraints]
    .filter(isNamed)
    .map(({ name, extras, specifier, location }) => ({ location, text: `${name}${extras}${specifier}` }));
  const unsolvable = output.includes('No solution found');
  if (unsolvable && /was not found in|there is no version of/.test(output)) {
    const hint = "check the name and the version, and pip's or uv's index settings";
    return {
      code: 'not-found',
      message: 'No index has a Python package that is asked for',
      details: [...places, ...said],
      hint,
    };
  }
  return {
    code: unsolvable ? 'python-conflict' : 'python-build-failed',
    message: unsolvable
      ? `The requirements cannot all be met for ${describeTarget(target)}`
      : "uv could not read a package's requirements",
    details: [...places, ...said],
    hint: unsolvable
      ? "loosen one of the requirements; the engine's own cannot be, since its workers run on them"
      : 'use a version of it that has a wheel, or mend the build that failed',
  };
}
