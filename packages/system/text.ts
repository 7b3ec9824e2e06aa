/**
 * Decodes a text file as editors save it: UTF-8, or UTF-16 in either byte order, with or without a byte-order mark.
 * Lines end in LF afterwards. Bytes that are not UTF-8 become U+FFFD, which is harmless in a comment; a parser
 * that meets one in a value should refuse it rather than guess a code page.
 */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(sniffEncoding(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

function sniffEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
