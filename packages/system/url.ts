/** A URL that is safe to print: user names, passwords and signed queries are secrets. */
export function redactUrl(url: URL | string): string {
  if (typeof url === 'string' && !URL.canParse(url)) return url.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
  const { protocol, host, pathname } = new URL(url);
  return `${protocol}//${host}${pathname}`;
}
