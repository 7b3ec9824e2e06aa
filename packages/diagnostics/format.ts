import { styleText } from 'node:util';
import type { Detail, Diagnostic, Location } from './diagnostic';

export function formatDiagnostic(severity: 'error' | 'warning', diagnostic: Diagnostic, colour = false): string {
  const paint = (style: 'red' | 'yellow' | 'cyan', text: string): string =>
    colour ? styleText(style, text, { validateStream: false }) : text;
  const label = paint(severity === 'error' ? 'red' : 'yellow', `${severity}[${diagnostic.code}]`);
  const lines = [`${label}: ${printable(diagnostic.message)}`];
  for (const detail of diagnostic.details ?? []) lines.push(`  ${printable(formatDetail(detail))}`.trimEnd());
  if (diagnostic.hint) lines.push(`  ${paint('cyan', 'hint')}: ${printable(diagnostic.hint)}`);
  return lines.join('\n');
}

function formatDetail({ location, text }: Detail): string {
  return location ? `${formatLocation(location)}  ${text}` : text;
}

export function formatLocation({ file, line, column }: Location): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** Names come from downloaded files too, and must not be able to steer a terminal. */
function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function formatBytes(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  if (bytes < 1e6) return `${(bytes / 1e3).toFixed(1)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? singular : plural}`;
}
