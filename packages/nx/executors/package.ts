import type { ExecutorContext } from '@nx/devkit';
import { packageProject } from '../../tasks';
import { execute, type ExecutorResult } from './execute';

export default function packageExecutor(_options: unknown, nx: ExecutorContext): Promise<ExecutorResult> {
  return execute(nx, packageProject);
}
