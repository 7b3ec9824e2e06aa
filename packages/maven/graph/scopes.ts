/** Widest first. */
const WIDTH_ORDER = ['compile', 'runtime', 'provided', 'test'];

export function deriveScope(parent: string | undefined, child: string): string {
  if (child === 'system' || child === 'test' || !parent || parent === 'compile') return child;
  if (parent === 'test' || parent === 'runtime') return parent;
  return parent === 'provided' || parent === 'system' ? 'provided' : 'runtime';
}

export function widestScope(scopes: string[]): string {
  const distinct = new Set(scopes);
  if (distinct.size > 1) distinct.delete('system');
  return (distinct.size === 1 ? [...distinct][0] : WIDTH_ORDER.find((scope) => distinct.has(scope))) ?? '';
}
