export const SERVICE_FILE = /^META-INF\/services\/[^/]+$/;

export function providersIn(copy: Buffer): string[] {
  return new TextDecoder()
    .decode(copy)
    .split(/\r\n|\r|\n/)
    .map((line) => line.replace(/#.*/s, '').trim())
    .filter((line) => line !== '');
}

/** Flink finds connectors, formats and file systems through these lists, so losing one loses a feature at run time. */
export function mergeServices(copies: Buffer[]): Buffer {
  const providers = copies.flatMap(providersIn);
  // Some libraries keep settings here, and read the first copy.
  if (copies[0] && providers.some((line) => line.includes('='))) return copies[0];
  return Buffer.from([...new Set(providers)].map((provider) => `${provider}\n`).join(''));
}
