import { explainSystemError, JobpackError, type Diagnostic } from '../diagnostics';

/** The diagnostics that an error stands for. A programmer's mistake is thrown on, with its stack trace. */
export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof JobpackError) return error.diagnostics;
  const diagnostic = explainSystemError(error);
  if (!diagnostic) throw error;
  return [diagnostic];
}
