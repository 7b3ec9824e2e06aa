import type { Manifest } from '../../manifest';
import type { Launch } from '../engine';

/** Each of Python's options as a flag of `flink run`, and as a configuration key. */
function pythonOptions(launch: Launch): { flag: string; key: string; value: string }[] {
  const { pythonPath, requirements, archives, executable, clientExecutable } = launch;
  return [
    { flag: '-pyfs', key: 'python.files', value: pythonPath },
    {
      flag: '-pyreq',
      key: 'python.requirements',
      value: requirements && `${requirements.file}#${requirements.wheels}`,
    },
    // Each flag is read once, so a list is joined.
    { flag: '-pyarch', key: 'python.archives', value: archives.map(({ file, as }) => `${file}#${as}`).join(',') },
    { flag: '-pyexec', key: 'python.executable', value: executable },
    { flag: '-pyclientexec', key: 'python.client.executable', value: clientExecutable },
  ].flatMap(({ value, ...names }) => (value ? [{ ...names, value }] : []));
}

export function flinkRunCommand({ config, classpaths, args }: Manifest, launch: Launch): string[] {
  const { jar, module } = launch;
  const options = [
    ...configOptions(config).map((option) => `-D${option}`),
    ...classpaths.flatMap((url) => ['-C', url]),
    ...pythonOptions(launch).flatMap(({ flag, value }) => [flag, value]),
  ];
  if (module === undefined) return ['flink', 'run', ...options, jar ?? '', ...args];
  // With no jar to end Flink's own options, it would take a job's -p or -d for itself.
  return [
    'flink',
    'run',
    ...options,
    ...(jar ? ['-j', jar] : []),
    '-pym',
    module,
    ...(args.length > 0 ? ['--', ...args] : []),
  ];
}

/** What `flinkRunCommand` says with flags, as configuration. */
export function launchOptions({ config, classpaths }: Manifest, launch: Launch): string[] {
  const python = pythonOptions(launch).map(({ key, value }): [string, string] => [key, value]);
  return configOptions({
    ...config,
    ...(classpaths.length > 0 && { 'pipeline.classpaths': classpaths }),
    ...Object.fromEntries(python),
  });
}

/** `key=value` texts. */
export function configOptions(config: Manifest['config']): string[] {
  return Object.entries(config).map(([key, value]) => `${key}=${Array.isArray(value) ? formatList(value) : value}`);
}

/** Both of Flink's configuration syntaxes read this form of list. */
function formatList(items: string[]): string {
  return items.map((item) => (/[;"']/.test(item) ? `'${item.replaceAll("'", "''")}'` : item)).join(';');
}
