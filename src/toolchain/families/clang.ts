import { BuildError } from '../../diagnostics/diagnostic.js';
import { linkerFacts } from '../linkers.js';
import { isAtLeast, type Family } from './family.js';
import { GNU_LIKE } from './gnu-like.js';

const IGNORED_ARGUMENTS = [
  '-Werror=unknown-warning-option',
  '-Werror=unused-command-line-argument',
  '-Werror=ignored-optimization-argument',
];

export const CLANG: Family = {
  ...GNU_LIKE,
  id: 'clang',
  banner: /clang version (\d+(?:\.\d+)+)/,
  baseOptions: [...GNU_LIKE.baseOptions, 'b_lto_mode'],
  standards: {
    c: [
      ['0', 'c89 c99 c11 gnu89 gnu99 gnu11'],
      ['6', 'c17 gnu17'],
      ['8', 'c18 gnu18'],
      ['9', 'c2x gnu2x'],
      ['18', 'c23 gnu23'],
      ['19', 'c2y gnu2y'],
    ],
    cpp: [
      ['0', 'c++98 c++03 c++11 c++14 c++17 c++1z gnu++98 gnu++03 gnu++11 gnu++14 gnu++17 gnu++1z'],
      ['5', 'c++2a c++20 gnu++2a gnu++20'],
      ['12', 'c++23 gnu++23'],
      ['17', 'c++26 gnu++26'],
    ],
  },
  optimization: { ...GNU_LIKE.optimization, s: ['-Oz'] },
  warnings: (level, compiler) => (level === 'everything' ? ['-Weverything'] : GNU_LIKE.warnings(level, compiler)),
  languageOptions(setting, compiler) {
    const args = GNU_LIKE.languageOptions(setting, compiler);
    if (compiler.language === 'cpp' && setting('cpp_debugstl') === true && isAtLeast(compiler, '18')) {
      args.push('-U_LIBCPP_HARDENING_MODE', '-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_DEBUG');
    }
    return args;
  },
  driver: {
    archivers: ({ version }) => [`llvm-ar-${parseInt(version)}`, 'llvm-ar'],
    lto(setting, { linker }) {
      if (setting('b_lto_mode') !== 'thin') return ['-flto'];
      if (linker && !linkerFacts(linker).thinLtoCache) {
        throw new BuildError(`b_lto_mode=thin does not work with the linker ${linker.id}`, {
          notes: ['set CC_LD and CXX_LD to lld, gold or mold'],
        });
      }
      return ['-flto=thin'];
    },
    ltoLink(setting, { linker }, cacheDir) {
      const threads = Number(setting('b_lto_threads') ?? 0);
      const cacheFlag = linker && setting('b_lto_mode') === 'thin' ? linkerFacts(linker).thinLtoCache : undefined;
      return [
        ...(cacheFlag && cacheDir !== undefined ? [cacheFlag + cacheDir] : []),
        ...(threads > 0 ? [`-flto-jobs=${threads}`] : []),
      ];
    },
    profileUse: ['-fprofile-use'],
    pchSuffix: '.pch',
    usePch: (precompiled, compiler) => [
      ...(compiler.language === 'cpp' && isAtLeast(compiler, '11') ? ['-fpch-instantiate-templates'] : []),
      '-include-pch',
      precompiled,
    ],
    strictCheckArgs: (compileOnly) => [
      '-Werror=implicit-function-declaration',
      ...(compileOnly ? IGNORED_ARGUMENTS : []),
    ],
  },
};
