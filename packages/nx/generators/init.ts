import { readNxJson, updateNxJson, type Tree } from '@nx/devkit';

const PLUGIN = 'jobpack';

export default function initGenerator(tree: Tree): void {
  // Nx runs generators without this file, and updateNxJson then writes nothing.
  if (!tree.exists('nx.json')) tree.write('nx.json', '{}\n');
  const nxJson = readNxJson(tree) ?? {};
  const plugins = nxJson.plugins ?? [];
  if (plugins.some((entry) => (typeof entry === 'string' ? entry : entry.plugin) === PLUGIN)) return;
  updateNxJson(tree, { ...nxJson, plugins: [...plugins, PLUGIN] });
}
