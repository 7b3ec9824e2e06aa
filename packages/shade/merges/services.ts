/** Flink finds connectors, formats and file systems through these lists, so losing one loses a feature at run time. */
export function mergeServices(copies: Buffer[]): Buffer {
  const providers = copies.flatMap((copy) =>
    new TextDecoder()
      .decode(copy)
      .split(/\r\n|\r|\n/)
      .map((line) => line.replace(/#.*/s, '').trim())
      .filter((line) => line !== ''),
  );
  return Buffer.from([...new Set(providers)].map((provider) => `${provider}\n`).join(''));
}
