import { basename } from 'node:path';
import { isAtLeast, wordsFor, type Family } from './family.js';
import { COMMON_WARNINGS, LANGUAGE_WARNINGS } from './gcc-warnings.js';
import { GNU_LIKE } from './gnu-like.js';

export const GCC: Family = {
  ...GNU_LIKE,
  id: 'gcc',
  banner: /\) (\d+(?:\.\d+)+)[^]*Free Software Foundation/,
  standards: {
    c: [
      ['0', 'c89 c99 c11 gnu89 gnu99 gnu11'],
      ['8', 'c17 c18 gnu17 gnu18'],
      ['9', 'c2x gnu2x'],
      ['14', 'c23 gnu23'],
      ['15', 'c2y gnu2y'],
    ],
    cpp: [
      ['0', 'c++98 c++03 c++11 c++14 c++17 c++1z gnu++98 gnu++03 gnu++11 gnu++14 gnu++17 gnu++1z'],
      ['8', 'c++2a c++20 gnu++2a gnu++20'],
      ['11', 'c++23 gnu++23'],
      ['14', 'c++26 gnu++26'],
    ],
  },
  warnings: (level, compiler) =>
    level === 'everything'
      ? [
          ...GNU_LIKE.warnings('3', compiler),
          ...wordsFor(compiler, COMMON_WARNINGS),
          ...wordsFor(compiler, LANGUAGE_WARNINGS[compiler.language]),
        ]
      : GNU_LIKE.warnings(level, compiler),
  driver: {
    archivers: () => ['gcc-ar'],
    lto(setting, compiler) {
      const threads = Number(setting('b_lto_threads') ?? 0);
      if (threads > 0) return [`-flto=${threads}`];
      return [threads === 0 && isAtLeast(compiler, '10') ? '-flto=auto' : '-flto'];
    },
    ltoLink: (_setting, compiler, cacheDir) =>
      cacheDir !== undefined && isAtLeast(compiler, '15') ? [`-flto-incremental=${cacheDir}`] : [],
    profileUse: ['-fprofile-use', '-fprofile-correction'],
    pchSuffix: '.gch',
    usePch: (precompiled) => ['-fpch-preprocess', '-include', basename(precompiled, '.gch')],
    strictCheckArgs: () => [],
  },
};
