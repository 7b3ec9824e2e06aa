import * as fs from 'node:fs';
import * as path from 'node:path';
import { createTreeWithEmptyWorkspace } from '@nx/devkit/testing';
import { REPOSITORY_ROOT } from '../../../testing/folders';
import { identifiersFor } from './identifiers';
import initGenerator from './init';
import jobGenerator from './job';

it.each([
  ['orders', 'java'],
  ['words', 'python'],
  ['revenue', 'sql'],
])('generates the example %s in %s, as the repository shows it', (name, language) => {
  const tree = createTreeWithEmptyWorkspace();
  jobGenerator(tree, { directory: `examples/${name}`, engine: 'flink', language });
  const generated = tree.listChanges().filter((change) => change.path.startsWith('examples/'));
  expect(generated.length).toBeGreaterThan(2);
  for (const change of generated)
    expect(String(change.content)).toBe(fs.readFileSync(path.join(REPOSITORY_ROOT, change.path), 'utf8'));
});

it.each([
  ['fraud-check', 'com.example.fraudcheck', 'FraudCheckJob'],
  ['import', 'com.example.jobimport', 'ImportJob'],
  ['2024 données', 'com.example.job2024donnees', 'Job2024Donnees'],
  ['clean-job', 'com.example.cleanjob', 'CleanJob'],
  ['注文', 'com.example.job', 'Job'],
])('makes Java names of %s', (folder, packageName, className) => {
  expect(identifiersFor(folder)).toMatchObject({ packageName, className });
});

it('registers the plugin once, even where there is no nx.json yet', () => {
  const tree = createTreeWithEmptyWorkspace();
  tree.delete('nx.json');
  initGenerator(tree);
  initGenerator(tree);
  expect(JSON.parse(tree.read('nx.json', 'utf8')!)).toEqual({ plugins: ['jobpack'] });
});
