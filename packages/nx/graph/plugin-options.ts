/** As written under the plugin's entry in nx.json. */
export interface PluginOptions {
  packageTargetName?: string;
  runTargetName?: string;
  lockTargetName?: string;
  depsTargetName?: string;
}

export type TargetKind = 'package' | 'run' | 'lock' | 'deps';

export function targetNames(options: PluginOptions = {}): Record<TargetKind, string> {
  return {
    package: options.packageTargetName ?? 'package',
    run: options.runTargetName ?? 'run',
    lock: options.lockTargetName ?? 'lock',
    deps: options.depsTargetName ?? 'deps',
  };
}

export function executorOf(kind: TargetKind): string {
  return `jobpack:${kind}`;
}
