import type { Family } from './family.js';

export const CYTHON: Family = {
  id: 'cython',
  languages: ['cython'],
  banner: /Cython version (\d+(?:\.\d+)+)/,
  syntax: 'other',
  baseOptions: [],
  standards: {},
  optimization: {},
  werror: ['-Werror'],
  always: () => ['--fast-fail'],
  debug: () => [],
  warnings: () => [],
  languageOptions: (setting) => [
    `-${String(setting('cython_version') ?? 3)}`,
    ...(setting('cython_language') === 'cpp' ? ['--cplus'] : []),
  ],
  files: ({ source, output }) => ['-M', source, '-o', output],
  depfileSuffix: '.dep',
};
