import type { Platform } from '../../manifest';
import type { Properties } from './interpolate';

/** The machine that profiles activate for. It is the job's and never the host's, so a lock is the same anywhere. */
export interface Target {
  platform: Platform;
  jdk: number;
}

export function systemProperties({ platform, jdk }: Target): Properties {
  return new Map([
    // An update release, as every JDK in use is: `(,17]` does not match it.
    ['java.version', `${jdk}.0.1`],
    ['java.specification.version', String(jdk)],
    ['java.vm.specification.version', String(jdk)],
    ['java.home', '/jdk'],
    ['maven.version', '3.9.16'],
    ['os.name', 'Linux'],
    ['os.arch', platform === 'linux/arm64' ? 'aarch64' : 'amd64'],
    ['os.version', '6.0'],
    ['sun.arch.data.model', '64'],
    ['file.separator', '/'],
    ['path.separator', ':'],
    ['line.separator', '\n'],
    ['user.home', '/home'],
  ]);
}
