// Makes a fresh clone ready: installs the locked npm packages if they are not there, then builds.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const changedAt = (file) => fs.statSync(new URL(file, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes its own copy of the lock file when an install has finished.
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json') - 1000) {
  const [command, ...prefix] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  execFileSync(command, [...prefix, 'ci', '--include=dev'], { cwd: fileURLToPath(root), stdio: 'inherit' });
}
await import('./build.mjs');
