/** As written under the plugin's entry in nx.json. */
export interface PluginOptions {
  packageTargetName?: string;
  runTargetName?: string;
  lockTargetName?: string;
}

export type TargetKind = 'package' | 'run' | 'lock';

export function targetNames(options: PluginOptions = {}): Record<TargetKind, string> {
  return {
    package: options.packageTargetName ?? 'package',
    run: options.runTargetName ?? 'run',
    lock: options.lockTargetName ?? 'lock',
  };
}

export function executorOf(kind: TargetKind): string {
  return `jobpack:${kind}`;
}
