/** Latin-1 carries any ASCII-based encoding through unchanged. */
function textOf(copy: Buffer): string {
  const text = copy
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/\r\n?/g, '\n');
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

const toBytes = (parts: Iterable<string>, separator = ''): Buffer => Buffer.from([...parts].join(separator), 'latin1');

export function append(copies: Buffer[]): Buffer {
  return toBytes(copies.map(textOf));
}

export function distinctLines(copies: Buffer[]): Buffer {
  return toBytes(new Set(copies.flatMap((copy) => textOf(copy).split(/(?<=\n)/))));
}

/** Most jars carry the same licence, which need not be there a hundred times. */
export function distinctTexts(copies: Buffer[]): Buffer {
  return toBytes(new Set(copies.map(textOf)), '\n');
}

/** Earlier jars win on a class path, but later text wins in HOCON. */
export function mergeHocon(copies: Buffer[]): Buffer {
  // Braces around a whole file are optional, and cannot stand beside other text.
  const unwrap = (text: string): string =>
    /^(?:\s|(?:#|\/\/).*\n)*\{([^]*)\}(?:\s|(?:#|\/\/).*\n)*$/.exec(text)?.[1]?.concat('\n') ?? text;
  return toBytes(copies.toReversed().map((copy) => unwrap(textOf(copy))));
}

/** Keys and values keep their escapes. */
function readProperties(copy: Buffer): Map<string, string> {
  const lines = textOf(copy).matchAll(/^[ \t\f]*(?:[#!].*|((?:\\[^]|[^\\\n])+))$/gm);
  const entries = [...lines].flatMap(([, line = '']) => {
    const joined = line.replace(/\\(?:\n[ \t\f]*|([^]))/g, (escape, kept?: string) => (kept ? escape : ''));
    const [, key, value = ''] = /^((?:\\.|[^\\=:\s])+)[ \t\f]*[=:]?[ \t\f]*(.*)$/.exec(joined) ?? [];
    return key === undefined ? [] : [[key, value] as const];
  });
  return new Map(entries);
}

/** The first copy of a key wins, unless its value is a list: then the lists are joined. */
export function mergeProperties(copies: Buffer[], isList: (key: string) => boolean = () => false): Buffer {
  const merged = new Map<string, string>();
  for (const [key, value] of copies.flatMap((copy) => [...readProperties(copy)])) {
    const earlier = merged.get(key);
    const items = `${earlier ?? ''},${value}`.split(',').map((item) => item.trim());
    merged.set(key, isList(key) ? [...new Set(items)].filter(Boolean).join(',') : (earlier ?? value));
  }
  return toBytes([...merged].map(([key, value]) => `${key}=${value}\n`));
}
