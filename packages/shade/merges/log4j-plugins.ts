import { ByteReader, u2, u4 } from '../../classfile';

export const LOG4J_PLUGINS = 'META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat';

interface Plugin {
  className: string;
  name: string;
  flags: number;
}

/** Plugins by key, by category. Texts are kept as bytes, in Latin-1. */
type PluginCache = Map<string, Map<string, Plugin>>;

/** The first plugin of a category and key wins, as when Log4j reads the files one by one. */
export function mergePluginCaches(copies: Buffer[]): Buffer {
  return write(read(copies));
}

export function renamePluginClasses(copy: Buffer, rename: (className: string) => string): Buffer {
  const cache = read([copy]);
  for (const plugins of cache.values())
    for (const plugin of plugins.values()) plugin.className = rename(plugin.className);
  return write(cache);
}

function read(copies: Buffer[]): PluginCache {
  const cache: PluginCache = new Map();
  for (const copy of copies) {
    const reader = new ByteReader(copy, 'Log4j2Plugins.dat');
    const text = (): string => copy.toString('latin1', reader.skip(reader.u2()), reader.position);
    for (let categories = reader.u4(); categories > 0; categories--) {
      const category = text();
      const plugins = cache.get(category) ?? new Map<string, Plugin>();
      cache.set(category, plugins);
      for (let count = reader.u4(); count > 0; count--) {
        const [key, plugin] = [text(), { className: text(), name: text(), flags: reader.u2() }];
        if (!plugins.has(key)) plugins.set(key, plugin);
      }
    }
  }
  return cache;
}

function write(cache: PluginCache): Buffer {
  const text = (value: string): number[] => [...u2(value.length), ...Buffer.from(value, 'latin1')];
  const categories = [...cache].flatMap(([category, plugins]) => [
    ...text(category),
    ...u4(plugins.size),
    ...[...plugins].flatMap(([key, { className, name, flags }]) => [
      ...text(key),
      ...text(className),
      ...text(name),
      ...u2(flags),
    ]),
  ]);
  return Buffer.from([...u4(cache.size), ...categories]);
}
