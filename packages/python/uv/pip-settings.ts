import { runProgram } from '../../system';

export type PipSettings = ReadonlyMap<string, string>;

/** Each of pip's settings with uv's variables for it. The first is the one that we set. */
const VARIABLES: Record<string, string[]> = {
  'index-url': ['UV_DEFAULT_INDEX', 'UV_INDEX_URL'],
  'extra-index-url': ['UV_EXTRA_INDEX_URL'],
  'find-links': ['UV_FIND_LINKS'],
  'trusted-host': ['UV_INSECURE_HOST'],
  'client-cert': ['SSL_CLIENT_CERT'],
  cert: ['SSL_CERT_FILE'],
  proxy: ['ALL_PROXY', 'HTTPS_PROXY', 'https_proxy'],
};

/** pip knows best where its own files are. The environment wins over `[install]`, and that over `[global]`. */
export async function readPipSettings(python: string, env: NodeJS.ProcessEnv): Promise<PipSettings> {
  const { stdout } = await runProgram(python, ['-I', '-m', 'pip', 'config', 'list'], { env });
  const entries = [...stdout.matchAll(/^(global|install|:env:)\.([\w-]+)=(["'])(.*)\3\r?$/gm)];
  return new Map(
    ['global', 'install', ':env:']
      .flatMap((section) => entries.filter((entry) => entry[1] === section))
      .map(([, , name = '', , value = '']): [string, string] => [
        name,
        value.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? ' ' : escaped)).trim(),
      ])
      .filter(([, value]) => value !== ''),
  );
}

/** uv reads none of pip's settings. They go through variables, as arguments would show passwords to `ps`. */
export function toUvVariables(settings: PipSettings, env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const variables: NodeJS.ProcessEnv = {};
  for (const [setting, names] of Object.entries(VARIABLES)) {
    const value = settings.get(setting);
    if (value === undefined || names.some((name) => env[name])) continue;
    variables[names[0] ?? ''] = setting === 'find-links' ? value.split(/\s+/).join(',') : value;
  }
  if (settings.get('keyring-provider') === 'subprocess') variables.UV_KEYRING_PROVIDER = 'subprocess';
  return variables;
}
