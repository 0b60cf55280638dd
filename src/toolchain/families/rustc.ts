import type { Family } from './family.js';

const level = (name: string): string[] => ['-C', `opt-level=${name}`];

export const RUSTC: Family = {
  id: 'rustc',
  languages: ['rust'],
  banner: /^rustc (\d+(?:\.\d+)+)/,
  syntax: 'other',
  baseOptions: ['b_colorout', 'b_coverage', 'b_lto', 'b_lto_mode', 'b_ndebug', 'b_pgo'],
  standards: {
    rust: [
      ['1.0', '2015 2018 2021'],
      ['1.85', '2024'],
    ],
  },
  optimization: { 0: [], g: level('0'), 1: level('1'), 2: level('2'), 3: level('3'), s: level('s') },
  werror: ['-D', 'warnings'],
  always: () => [],
  debug: () => ['-g'],
  warnings: (warningLevel) => {
    if (warningLevel === '0') return ['--cap-lints', 'allow'];
    return warningLevel === '3' || warningLevel === 'everything' ? ['-W', 'warnings'] : [];
  },
  languageOptions: (setting) => {
    const edition = String(setting('rust_std') ?? 'none');
    return edition === 'none' ? [] : [`--edition=${edition}`];
  },
  files: ({ source, output, depfile }) => ['--emit', `dep-info=${depfile}`, '--emit', `link=${output}`, source],
  depfileSuffix: '.d',
};
