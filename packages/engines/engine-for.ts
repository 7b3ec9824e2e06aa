import { fail } from '../diagnostics';
import type { Manifest } from '../manifest';
import type { Engine } from './engine';
import { flinkEngine } from './flink/flink-engine';

export function engineFor(manifest: Manifest): Engine {
  return manifest.flink === undefined ? plainJvm(manifest) : flinkEngine(manifest, manifest.flink);
}

function plainJvm(manifest: Manifest): Engine {
  if (Object.keys(manifest.config).length > 0) {
    fail({
      code: 'manifest-invalid',
      message: '`config` holds options for an engine, and this project has none',
      details: [{ location: manifest.locate('config'), text: Object.keys(manifest.config).join(', ') }],
      hint: 'add `flink: <version>`, or pass the values to the program in `args`',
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
    launchCommand: (jar) => ['java', '-jar', jar, ...manifest.args],
  };
}
