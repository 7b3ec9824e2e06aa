// Builds lib/ from packages/, unless it is already current.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const [sources, lib] = [path.join(root, 'packages'), path.join(root, 'lib')];
const idFile = path.join(lib, 'system', 'build-id.json');

const COMPILER_OPTIONS = {
  swcrc: false,
  jsc: { parser: { syntax: 'typescript' }, target: 'es2022' },
  // Every import is loaded on its first use, so a build pays only for the domains and libraries that it touches.
  module: { type: 'commonjs', lazy: { patterns: ['.'] }, importInterop: 'swc' },
};

const files = fs
  .readdirSync(sources, { recursive: true, encoding: 'utf8' })
  .filter((name) => !name.endsWith('.test.ts') && fs.statSync(path.join(sources, name)).isFile())
  .sort();

// The id is a cache input of every build that the plugin runs.
const hash = createHash('sha256');
for (const name of files) hash.update(name.replaceAll(path.sep, '/')).update(fs.readFileSync(path.join(sources, name)));
for (const name of ['package.json', 'executors.json', 'generators.json', 'scripts/build.mjs'])
  hash.update(fs.readFileSync(path.join(root, name)));
const idText = `${JSON.stringify({ id: hash.digest('hex') })}\n`;

if (!fs.existsSync(idFile) || fs.readFileSync(idFile, 'utf8') !== idText) {
  fs.rmSync(lib, { recursive: true, force: true });
  const { transformFileSync } = await import('@swc/core');
  for (const name of files) {
    const [source, target] = [path.join(sources, name), path.join(lib, name.replace(/\.ts$/, '.js'))];
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(
      target,
      name.endsWith('.ts') ? transformFileSync(source, COMPILER_OPTIONS).code : fs.readFileSync(source),
    );
  }
  fs.writeFileSync(idFile, idText);
}
