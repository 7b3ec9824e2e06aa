import type { Manifest } from '../../manifest';

/** The manifest's `config` as `key=value` texts. */
export function configOptions(config: Manifest['config']): string[] {
  return Object.entries(config).map(([key, value]) => `${key}=${Array.isArray(value) ? formatList(value) : value}`);
}

/** Both of Flink's configuration syntaxes read this form of list. */
function formatList(items: string[]): string {
  return items.map((item) => (/[;"']/.test(item) ? `'${item.replaceAll("'", "''")}'` : item)).join(';');
}
