import type { CheckCode } from './codes';
import { JobpackError, type Diagnostic, type Finding } from './diagnostic';
import { formatDiagnostic } from './format';

/** The one way out to the terminal. Everything goes to the log stream, which leaves stdout to data and to the job. */
export interface Reporter {
  info(line: string): void;
  warn(diagnostic: Diagnostic): void;
  error(diagnostic: Diagnostic): void;
  /** Shows `describe()` while a wait lasts longer than a second. Returns the function that ends it. */
  progress(describe: () => string): () => void;
}

export type CheckLevels = Partial<Record<CheckCode, 'error' | 'warn' | 'off'>>;

interface LogStream {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

const QUIET_MILLISECONDS = 1000;
const CLEAR_LINE = '\r\x1b[K';

export function createReporter(stream: LogStream, env: NodeJS.ProcessEnv): Reporter {
  const redraws = Boolean(stream.isTTY) && !env.CI && env.TERM !== 'dumb';
  const colour = Boolean(stream.isTTY) && !env.NO_COLOR;
  let lineInUse = false;

  const clear = (): void => {
    if (lineInUse) stream.write(CLEAR_LINE);
    lineInUse = false;
  };
  const info = (line: string): void => {
    clear();
    stream.write(`${line}\n`);
  };
  const draw = (line: string): void => {
    stream.write(CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1));
    lineInUse = true;
  };

  return {
    info,
    warn: (diagnostic) => info(formatDiagnostic('warning', diagnostic, colour)),
    error: (diagnostic) => info(formatDiagnostic('error', diagnostic, colour)),
    progress(describe) {
      const tick = (): void => {
        (redraws ? draw : info)(`${describe()}...`);
        timer = setTimeout(tick, redraws ? 100 : 10_000).unref();
      };
      let timer = setTimeout(tick, QUIET_MILLISECONDS).unref();
      return () => {
        clearTimeout(timer);
        clear();
      };
    },
  };
}

export async function withProgress<T>(reporter: Reporter, describe: () => string, work: () => Promise<T>): Promise<T> {
  const end = reporter.progress(describe);
  try {
    return await work();
  } finally {
    end();
  }
}

/** Prints the findings that are warnings, and throws those that are errors, all together. */
export function reportFindings(findings: Finding[], levels: CheckLevels, reporter: Reporter): void {
  const at = (level: string): Finding[] =>
    findings.filter((finding) => (levels[finding.code] ?? finding.level) === level);
  at('warn').forEach((finding) => reporter.warn(finding));
  if (at('error').length > 0) throw new JobpackError(at('error'));
}
