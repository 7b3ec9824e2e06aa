import type { Diagnostic } from '../diagnostics';
import { toPosix } from '../system';

const HEADING = /^(?:(.+):(\d+): )?(error|warning): (.*)$/;
const CLOSING = /^(\d+ (errors?|warnings?)$|Note: |only showing the first)/;

/** One diagnostic for each of javac's errors, with the source line and the caret that it printed. */
export function explainCompilerOutput(output: string): Diagnostic[] {
  const blocks: string[][] = [];
  for (const line of output.split(/\r?\n/)) {
    if (HEADING.test(line) || CLOSING.test(line)) blocks.push([line]);
    else blocks.at(-1)?.push(line);
  }
  const errors = blocks.flatMap(explainBlock);
  if (errors.length > 0) return errors;
  return [
    { code: 'compile-failed', message: 'javac failed', details: output.split(/\r?\n/).map((text) => ({ text })) },
  ];
}

function explainBlock([heading = '', ...body]: string[]): Diagnostic[] {
  const [, file, line, severity, message = ''] = HEADING.exec(heading) ?? [];
  if (severity !== 'error') return [];
  const column = body.find((text) => /^\s*\^$/.test(text))?.length;
  const place = file ? [{ location: { file: toPosix(file), line: Number(line), column }, text: '' }] : [];
  const details = [...place, ...body.filter((text) => text !== '').map((text) => ({ text }))];
  return [{ code: 'compile-failed', message, details, hint: hintFor([message, ...body].join('\n')) }];
}

function hintFor(text: string): string | undefined {
  if (/^package \S+ does not exist|class file for \S+ not found/.test(text)) {
    return 'if a library has it, list that library under `compile` or `provided`';
  }
  if (/class file has wrong version/.test(text))
    return 'that library needs a newer JDK: use one, or an older version of it';
  if (/^unmappable character/.test(text)) return 'save the file as UTF-8';
  if (/^illegal character: '\\ufeff'/.test(text)) return 'save the file as UTF-8 without a byte-order mark';
  return /not supported in -source/.test(text) ? 'raise `java`, if the job will run on a newer Java' : undefined;
}
