import type { Compiler } from '../../graph/toolchain.js';
import type { Family, Setting } from './family.js';

const LEVEL_1 = ['-Wall', '-Winvalid-pch'];
const WARNING_LEVELS: Readonly<Record<string, readonly string[]>> = {
  1: LEVEL_1,
  2: [...LEVEL_1, '-Wextra'],
  3: [...LEVEL_1, '-Wextra', '-Wpedantic'],
};

function languageOptions(setting: Setting, { language }: Compiler): string[] {
  const args: string[] = [];
  if (language === 'cpp') {
    if (setting('cpp_eh') === 'none') args.push('-fno-exceptions');
    if (setting('cpp_rtti') === false) args.push('-fno-rtti');
    if (setting('cpp_debugstl') === true) args.push('-D_GLIBCXX_DEBUG=1');
  }
  const standard = String(setting(`${language}_std`) ?? 'none');
  return standard === 'none' ? args : [...args, `-std=${standard}`];
}

/** What GCC and the compilers that imitate it have in common. */
export const GNU_LIKE: Omit<Family, 'id' | 'banner' | 'standards'> = {
  languages: ['c', 'cpp'],
  syntax: 'gcc',
  baseOptions: [
    'b_asneeded',
    'b_colorout',
    'b_coverage',
    'b_lto',
    'b_lto_threads',
    'b_lundef',
    'b_ndebug',
    'b_pch',
    'b_pgo',
    'b_pie',
    'b_sanitize',
    'b_staticpic',
    'b_thinlto_cache',
    'b_thinlto_cache_dir',
  ],
  optimization: { 0: ['-O0'], g: ['-Og'], 1: ['-O1'], 2: ['-O2'], 3: ['-O3'], s: ['-Os'] },
  werror: ['-Werror'],
  always: ({ system }) => (system === 'darwin' ? [] : ['-D_FILE_OFFSET_BITS=64']),
  debug: () => ['-g'],
  warnings: (level) => [...(WARNING_LEVELS[level] ?? [])],
  languageOptions,
  files: ({ source, output, depfile }) => ['-MD', '-MQ', output, '-MF', depfile, '-o', output, '-c', source],
  depfileSuffix: '.d',
};
