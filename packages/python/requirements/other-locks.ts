import * as path from 'node:path';
import { errorMessage } from '../../diagnostics';
import { allOf, anyOf, toRequirement, type Pinned } from './pinned';
import { failUnreadable, tableOf, tablesOf, textOf, textsOf, type Reader, type Table } from './reader';
import { normalizeName, parseRequirement } from './requirement';
import { addRequirement, type Role } from './requirements-file';

/** Each takes what the lock's tool would install for production: no development groups, and no optional extras. */
export type LockReader = (reader: Reader, file: string, text: string) => void;

const [ALWAYS, NEVER] = ["python_version >= '0'", "python_version < '0'"];

function adder(reader: Reader, file: string): (role: Role, pinned: Pinned) => void {
  return (role, pinned) => addRequirement(reader, role, toRequirement(pinned, file, reader.locate(file)));
}

export const readPylock: LockReader = (reader, file, text) => {
  const lock = reader.toml(file, text);
  const defaults = textsOf(lock['default-groups']);
  const choose = (_: string, name: string, not: string | undefined, set: string): string =>
    (set === 'dependency_groups' && defaults.includes(name)) === !not ? ALWAYS : NEVER;
  for (const entry of tablesOf(lock.packages)) {
    const [archive, vcs] = [tableOf(entry.archive), tableOf(entry.vcs)];
    adder(reader, file)('wanted', {
      name: textOf(entry.name),
      version: textOf(entry.version),
      marker: textOf(entry.marker)?.replace(/["']([^"']*)["']\s+(not\s+)?in\s+(extras|dependency_groups)/g, choose),
      path: textOf(tableOf(entry.directory).path) ?? textOf(archive.path),
      url: textOf(archive.url),
      git: { url: textOf(vcs.url), commit: textOf(vcs['commit-id']), subdirectory: textOf(vcs.subdirectory) },
      hashes: [...tablesOf(entry.wheels), tableOf(entry.sdist), archive].map((item) => tableOf(item.hashes).sha256),
    });
  }
};

export const readUvLock: LockReader = (reader, file, text) => {
  const add = adder(reader, file);
  const packages = tablesOf(reader.toml(file, text).package);
  const folderOf = ({ source }: Table): string | undefined =>
    textOf(tableOf(source).editable ?? tableOf(source).virtual ?? tableOf(source).directory);
  const memberAt = (folder: string): Table | undefined =>
    packages.find(
      (entry) => folderOf(entry) !== undefined && path.resolve(path.dirname(file), folderOf(entry) ?? '') === folder,
    );
  const root =
    memberAt(reader.projectFolder) ??
    memberAt(path.dirname(file)) ??
    failUnreadable('it holds no project for this folder', reader.locate(file));

  const pin = (entry: Table): Pinned => {
    const source = tableOf(entry.source);
    const [, url, query, commit] = /^([^?#]*)(?:\?([^#]*))?#(\w+)$/.exec(textOf(source.git) ?? '') ?? [];
    return {
      name: textOf(entry.name),
      version: textOf(entry.version),
      path: folderOf(entry) ?? textOf(source.path),
      url: textOf(source.url),
      git: { url, commit, subdirectory: new URLSearchParams(query).get('subdirectory') ?? undefined },
      hashes: [...tablesOf(entry.wheels), tableOf(entry.sdist)].map(({ hash }) => hash),
    };
  };
  // An index cannot supply a local or git package, so one that is needed at any depth has to be asked for by its place.
  const visited = new Set([root]);
  const follow = (entry: Table, extras: string[], above?: string): void => {
    const optional = extras.flatMap((extra) => tablesOf(tableOf(entry['optional-dependencies'])[extra]));
    for (const edge of [...tablesOf(entry.dependencies), ...optional]) {
      const target = packages.find(({ name, version }) => name === edge.name && (edge.version ?? version) === version);
      if (!target) continue;
      const source = tableOf(target.source);
      const marker = allOf(above, textOf(edge.marker));
      const isDirect = source.registry === undefined;
      if (source.virtual === undefined && (isDirect || entry === root || tableOf(entry.source).virtual)) {
        add('wanted', { ...pin(target), extras: edge.extra, marker });
      }
      if (!isDirect || visited.has(target)) continue;
      visited.add(target);
      follow(target, textsOf(edge.extra), marker);
    }
  };
  follow(root, []);
  for (const entry of packages.filter(({ source }) => tableOf(source).registry !== undefined)) {
    add('constraints', { ...pin(entry), marker: anyOf(textsOf(entry['resolution-markers'])) });
  }
};

export const readPoetryLock: LockReader = (reader, file, text) => {
  const add = adder(reader, file);
  const packages = tablesOf(reader.toml(file, text).package);
  const pin = (entry: Table): Pinned => {
    const { type, url, resolved_reference: commit, subdirectory } = tableOf(entry.source);
    if (type === 'legacy' && textOf(url)) reader.result.options.push(`--extra-index-url ${textOf(url)}`);
    return {
      name: textOf(entry.name),
      version: textOf(entry.version),
      path: type === 'directory' || type === 'file' ? textOf(url) : undefined,
      url: type === 'url' ? textOf(url) : undefined,
      git:
        type === 'git' ? { url: textOf(url), commit: textOf(commit), subdirectory: textOf(subdirectory) } : undefined,
      hashes: tablesOf(entry.files).map(({ hash }) => hash),
    };
  };

  // Since Poetry 2 the lock says by itself what is installed when.
  if (packages.every(({ groups }) => groups !== undefined)) {
    for (const entry of packages.filter(
      ({ groups, optional }) => textsOf(groups).includes('main') && optional !== true,
    )) {
      const marker = textOf(entry.markers) ?? textOf(tableOf(entry.markers).main);
      add('wanted', {
        ...pin(entry),
        marker: marker?.replace(/extra\s*([=!])=\s*["'][^"']*["']/g, (_, is) => (is === '=' ? NEVER : ALWAYS)),
      });
    }
    return;
  }
  const named = (name: string): Table[] =>
    packages.filter((entry) => normalizeName(textOf(entry.name) ?? '') === normalizeName(name));
  const only = (name: string): Table | undefined => (named(name).length === 1 ? named(name)[0] : undefined);
  for (const root of poetryRoots(reader, path.join(path.dirname(file), 'pyproject.toml'), file)) {
    const entry = only(root.name ?? '');
    add('wanted', { ...(entry && pin(entry)), ...root });
  }
  for (const entry of packages) {
    const pinned = pin(entry);
    if (pinned.path ?? pinned.url ?? pinned.git) continue;
    // Where Pythons get different versions, the older format says only which Pythons each version supports.
    const versions = named(pinned.name ?? '').map(({ version }) => textOf(version));
    if (versions.length === 1) add('constraints', pinned);
    else
      reader.result.constraints.push(
        parseRequirement(`${pinned.name}>=${versions[0]},<=${versions.at(-1)}`, '', reader.locate(file)),
      );
  }
};

function poetryRoots(reader: Reader, pyproject: string, lockFile: string): Pinned[] {
  const dependencies = tableOf(
    reader.toml(pyproject, reader.text(pyproject, reader.locate(lockFile))),
    'tool',
    'poetry',
    'dependencies',
  );
  return Object.entries(dependencies)
    .filter(([name]) => name !== 'python')
    .flatMap(([name, value]) => tablesOf(value).map((written) => ({ name, written })))
    .filter(({ written }) => written.optional !== true)
    .map(({ name, written }) => {
      const platform = textOf(written.platform) && `sys_platform == '${textOf(written.platform)}'`;
      const pythons = [...(textOf(written.python) ?? '').matchAll(/(<=?|>=?|==|!=)\s*([\d.]+)/g)];
      const markers = pythons.map(([, operator, version]) => `python_version ${operator} '${version}'`);
      return { name, extras: written.extras, marker: allOf(textOf(written.markers), platform, ...markers) };
    });
}

export const readPipfileLock: LockReader = (reader, file, text) => {
  let lock: Table;
  try {
    lock = tableOf(JSON.parse(text));
  } catch (error) {
    return failUnreadable(errorMessage(error).replace(/,? \.*".*/s, ''), reader.locate(file));
  }
  for (const { name, url } of tablesOf(tableOf(lock._meta).sources)) {
    if (name !== 'pypi' && textOf(url)) reader.result.options.push(`--extra-index-url ${textOf(url)}`);
  }
  for (const [name, value] of Object.entries(tableOf(lock.default))) {
    const entry = tableOf(value);
    const place = textOf(entry.path ?? entry.file);
    adder(reader, file)('wanted', {
      name,
      version: textOf(entry.version)?.replace(/^==|^\*$/, ''),
      extras: entry.extras,
      marker: textOf(entry.markers),
      ...(place?.includes('://') ? { url: place } : { path: place }),
      git: { url: textOf(entry.git), commit: textOf(entry.ref), subdirectory: textOf(entry.subdirectory) },
      hashes: textsOf(entry.hashes),
    });
  }
};
