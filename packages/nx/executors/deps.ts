import type { ExecutorContext } from '@nx/devkit';
import { showDependencies, type DepsOptions } from '../../tasks';
import { execute, type ExecutorResult } from './execute';

export default function depsExecutor(options: DepsOptions, nx: ExecutorContext): Promise<ExecutorResult> {
  return execute(nx, async (project, context) => {
    const text = await showDependencies(project, context, options);
    // Nx exits as soon as the executor returns, which would cut a long text short.
    await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  });
}
