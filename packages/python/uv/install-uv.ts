import * as fs from 'node:fs';
import * as path from 'node:path';
import { openZip } from '../../archive';
import { fail } from '../../diagnostics';
import { memoFolder, type Store } from '../../store';
import { isEnabled, runProgram } from '../../system';
import { toolOutput } from './tool-output';

export const UV_VERSION = '0.13.15';

/** Of its wheels for Linux, macOS and Windows, on x86-64 and ARM64. */
const UV_HASHES = [
  '58264a947daa2a6da71cd7d63542c0cb3369e70aec905fa13d936d7c67c93b28',
  '7f8d136d62775710dbcf4b00b784ffbee59151d6f6a68e5dc832505290fb4086',
  '90cdd39dec3db716a6cfcc3b90747c380c47ec5b5996f3c68df472f58ec34e77',
  'cbcd4a8fac06e9877de0351aca0dc0a5960cbf4fb56a4033cdc294ffa5e63a18',
  'c3ca48aa0e7c8a9af3af6317f4e9c7be139df337a0bb3c6259512cc650f18680',
  'ad07db18d9b73584fdd080232756121175c8444f09a1c2198c5652f5ff28a796',
  '6183584b554ee33119f58fde4fb7b30bbabc31515a8b4f6bcc7933dc9810c97b',
  'cc51dc81a84f4213d005ba6f81e024da00b7e9ef9730c7f839c357b65ab8f9f1',
];

const EXECUTABLE = process.platform === 'win32' ? 'uv.exe' : 'uv';

/** The path of our pinned uv. The user's pip fetches it, so it comes through their index like any other wheel. */
export async function installUv(python: string, store: Store, env: NodeJS.ProcessEnv): Promise<string> {
  const folder = await memoFolder(store, 'uv', `${UV_VERSION} ${process.platform} ${process.arch}`, async (target) => {
    if (isEnabled(env.JOBPACK_OFFLINE)) {
      fail({
        code: 'offline',
        message: `uv ${UV_VERSION} is not in the store`,
        hint: 'run once without JOBPACK_OFFLINE',
      });
    }
    const wheel = openZip(await download(python, path.join(target, '..'), env));
    const entry =
      wheel.entries.find(({ name }) => name.endsWith(`/scripts/${EXECUTABLE}`)) ?? wheel.damaged('it holds no uv');
    fs.writeFileSync(path.join(target, EXECUTABLE), wheel.read(entry), { mode: 0o755 });
    wheel.close();
  });
  return path.join(folder, EXECUTABLE);
}

async function download(python: string, scratch: string, env: NodeJS.ProcessEnv): Promise<string> {
  const requirements = path.join(scratch, 'uv.txt');
  fs.writeFileSync(requirements, `uv==${UV_VERSION} ${UV_HASHES.map((hash) => `--hash=sha256:${hash}`).join(' ')}\n`);
  const index = env.PIP_INDEX_URL || env.UV_DEFAULT_INDEX?.replace(/^[\w.-]+=/, '') || env.UV_INDEX_URL;
  const options = [
    '--no-deps',
    '--only-binary=:all:',
    '--require-hashes',
    '--no-input',
    '--quiet',
    '--disable-pip-version-check',
  ];
  const { failure, output } = await runProgram(
    python,
    ['-I', '-m', 'pip', 'download', ...options, '-r', requirements, '-d', scratch],
    {
      env: { ...env, ...(index && { PIP_INDEX_URL: index }) },
    },
  );
  const wheel = fs.readdirSync(scratch).find((name) => name.endsWith('.whl'));
  if (wheel && !failure) return path.join(scratch, wheel);
  const lacksPip = output.includes('No module named pip');
  return fail({
    code: lacksPip ? 'python-missing' : 'unreachable',
    message: `pip could not fetch uv ${UV_VERSION}, which jobpack resolves Python with`,
    details: toolOutput(output, 6),
    hint: lacksPip ? `install pip for ${python}` : "check pip's index settings, and that your index serves uv",
  });
}
