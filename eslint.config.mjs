import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import typescript from 'typescript-eslint';

/** A package may import those after it, through their entry files, and no others. docs/architecture.md says why. */
const LAYERS = [
  'nx',
  'tasks',
  'engines',
  'maven',
  'jvm',
  'shade',
  'python',
  'manifest',
  'archive',
  'classfile',
  'store',
  'system',
  'diagnostics',
];

const zones = LAYERS.flatMap((importer, position) =>
  LAYERS.filter((other) => other !== importer).map((other) => ({
    target: `packages/${importer}`,
    from: `packages/${other}`,
    ...(LAYERS.indexOf(other) > position
      ? { except: ['./index.ts'], message: `Import ${other} through its index.ts.` }
      : { message: `${other} is above ${importer}: imports only go down.` }),
  })),
);

const TESTS = ['**/*.test.ts', 'testing/jest-setup.ts'];

export default defineConfig(
  { ignores: ['lib/', '.nx/'] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ['**/*.mjs'], languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } } },
  {
    files: ['{packages,bench,testing}/**/*.ts'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/only-throw-error': ['error', { allowThrowingUnknown: true }],
      // Our interfaces are records of closures, which have no `this` to lose.
      '@typescript-eslint/unbound-method': 'off',
    },
  },
  {
    files: ['packages/**/*.ts'],
    ignores: TESTS,
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts', '.js', '.json'] })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones: [...zones, { target: 'packages', from: 'testing' }] }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(nx|@nx)(/|$)', message: 'Only packages/nx may import Nx.' }] },
      ],
    },
  },
  {
    files: ['packages/nx/**/*.ts'],
    ignores: [...TESTS, 'packages/nx/generators/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(nx|@nx)(/|$)', allowTypeImports: true, message: 'Loading devkit takes 0.4 s.' }] },
      ],
    },
  },
  { files: ['packages/nx/generators/**/*.ts'], rules: { '@typescript-eslint/no-restricted-imports': 'off' } },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
