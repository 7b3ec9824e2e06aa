import type { ExecutorContext } from '@nx/devkit';
import { runJob } from '../../tasks';
import { execute, findTarget, type ExecutorResult } from './execute';

interface RunExecutorOptions {
  /** The command line's own words, which Nx has neither converted nor reordered. */
  __unparsed__?: string[];
}

export default function runExecutor(options: RunExecutorOptions, nx: ExecutorContext): Promise<ExecutorResult> {
  const packaged = findTarget(nx, 'package') !== undefined;
  return execute(nx, (project, context) => runJob(project, context, { args: options.__unparsed__ ?? [], packaged }));
}
