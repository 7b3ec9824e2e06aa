const shared = {
  testEnvironment: 'node',
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022' }, module: { type: 'commonjs' } }] },
  // Node can require these ES modules and their dependencies; Jest's loader cannot.
  transformIgnorePatterns: [
    '/node_modules/(?!(execa|p-limit|yocto-queue|@sindresorhus|@sec-ant|figures|get-stream|human-signals|is-plain-obj|is-stream|is-unicode-supported|npm-run-path|parse-ms|path-key|pretty-ms|strip-final-newline|unicorn-magic|yoctocolors|which-command)/)',
  ],
  moduleNameMapper: { '^unicorn-magic$': '<rootDir>/node_modules/unicorn-magic/node.js' },
  setupFilesAfterEnv: ['<rootDir>/testing/jest-setup.ts'],
};

export default {
  testTimeout: 600_000,
  projects: [
    { ...shared, displayName: 'unit', roots: ['<rootDir>/packages'] },
    { ...shared, displayName: 'e2e', roots: ['<rootDir>/e2e'] },
  ].map((project) => ({ ...project, testMatch: ['**/*.test.ts'] })),
};
