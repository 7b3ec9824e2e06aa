// Builds lib/ from packages/, unless it is already current.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const [sources, lib] = [path.join(root, 'packages'), path.join(root, 'lib')];
const idFile = path.join(lib, 'nx', 'build-id.json');

const files = fs
  .readdirSync(sources, { recursive: true, encoding: 'utf8' })
  .filter((name) => !name.endsWith('.test.ts') && fs.statSync(path.join(sources, name)).isFile())
  .sort();

// The id is a cache input of every build that the plugin runs.
const hash = createHash('sha256');
for (const name of files) hash.update(name.replaceAll(path.sep, '/')).update(fs.readFileSync(path.join(sources, name)));
for (const name of ['package.json', 'tsconfig.json', 'tsconfig.build.json'])
  hash.update(fs.readFileSync(path.join(root, name)));
const idText = `${JSON.stringify({ id: hash.digest('hex') })}\n`;

if (!fs.existsSync(idFile) || fs.readFileSync(idFile, 'utf8') !== idText) {
  fs.rmSync(lib, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { cwd: root, stdio: 'inherit' });
  for (const name of files.filter((file) => !file.endsWith('.ts')))
    fs.cpSync(path.join(sources, name), path.join(lib, name));
  fs.writeFileSync(idFile, idText);
}
