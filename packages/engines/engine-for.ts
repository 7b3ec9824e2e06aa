import { fail } from '../diagnostics';
import type { Manifest } from '../manifest';
import type { Engine } from './engine';
import { flinkEngine } from './flink/flink-engine';

export function engineFor(manifest: Manifest): Engine {
  return manifest.flink === undefined ? plainJvm(manifest) : flinkEngine(manifest, manifest.flink);
}

function plainJvm(manifest: Manifest): Engine {
  for (const key of ['config', 'classpaths'] as const) {
    if (Object.keys(manifest[key]).length === 0) continue;
    fail({
      code: 'manifest-invalid',
      message: `\`${key}\` is for an engine, and this project has none`,
      details: [{ location: manifest.locate(key), text: '' }],
      hint: 'add `flink: <version>`, or pass values to a plain program in `args`',
    });
  }
  return {
    declarations: [],
    defaultJava: 17,
    mainMustBePublic: false,
    defaultVersion: () => undefined,
    leavesOut: () => false,
    explainMissing: () => undefined,
    check: () => [],
    launchCommand: ({ jar = '' }) => ['java', '-jar', jar, ...manifest.args],
  };
}
