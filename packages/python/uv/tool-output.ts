import type { Detail } from '../../diagnostics';

/** The end of what a tool printed, without credentials. */
export function toolOutput(output: string, lines = 25): Detail[] {
  return output
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .slice(-lines)
    .map((line) => ({ text: line.replace(/\/\/[^/\s]*@/g, '//').replace(/(\/\/\S*)\?\S*/g, '$1') }));
}
