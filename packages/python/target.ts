import type { Platform } from '../manifest';

/** The cluster's Python, which wheels and markers are judged for, whatever the host is. */
export interface PythonTarget {
  /** Such as `3.11`. */
  version: string;
  platform: Platform;
  /** Such as `2.28`. */
  glibc: string;
}

/** The glibc versions that uv can be asked to resolve for, newest first. */
const UV_GLIBC_MINORS = [40, 39, 38, 37, 36, 35, 34, 33, 32, 31, 28, 17];

export function describeTarget({ version, platform, glibc }: PythonTarget): string {
  return `Python ${version} on ${platform} with glibc ${glibc}`;
}

export function architectureOf({ platform }: PythonTarget): string {
  return platform === 'linux/arm64' ? 'aarch64' : 'x86_64';
}

export function minorOf(version: string): number {
  return Number(version.split('.')[1]);
}

export function uvTargetFlags(target: PythonTarget): string[] {
  const glibc = UV_GLIBC_MINORS.find((minor) => minor <= minorOf(target.glibc));
  return ['--python-version', target.version, '--python-platform', `${architectureOf(target)}-manylinux_2_${glibc}`];
}

/** Whether native code for the target runs here, and native code built here is for its processor. */
export function hostIsTarget({ platform }: PythonTarget): boolean {
  return process.platform === 'linux' && process.arch === (platform === 'linux/arm64' ? 'arm64' : 'x64');
}
