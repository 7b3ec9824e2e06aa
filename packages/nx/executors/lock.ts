import type { ExecutorContext } from '@nx/devkit';
import { lockProject } from '../../tasks';
import { execute, type ExecutorResult } from './execute';

interface LockExecutorOptions {
  update?: boolean | string | string[];
  check?: boolean;
}

export default function lockExecutor(
  { update, check }: LockExecutorOptions,
  nx: ExecutorContext,
): Promise<ExecutorResult> {
  const moved = typeof update === 'string' ? update.split(',') : update || undefined;
  return execute(nx, (project, context) => lockProject(project, context, { update: moved, check }));
}
