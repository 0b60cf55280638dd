import { cmakePackage } from '../cmake/package.js';
import type { Finder } from '../finder.js';
import { headerAndLibraries, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';

export const ZLIB: Finder = {
  attempts: [
    pkgConfigPackage('zlib'),
    cmakePackage('ZLIB'),
    withCompiler('system', (search, prober) =>
      headerAndLibraries(search, prober, 'zlib.h', ['z'], (macro) => macro('ZLIB_VERSION')),
    ),
  ],
};
