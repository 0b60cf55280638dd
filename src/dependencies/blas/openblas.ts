import type { Prober } from '../../toolchain/checks/prober.js';
import { cmakePackage } from '../cmake/package.js';
import { firstFound, Miss, type Finder, type Outcome, type Search } from '../finder.js';
import { libraryArgument, macrosOf, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';
import { readBlasOptions } from './options.js';
import { symbolsFor, withSymbols } from './symbols.js';

/** The machine file may say where an OpenBLAS without a `.pc` file lies. */
function findWithoutPkgConfig(search: Search, prober: Prober, name: string): Outcome {
  const { system } = search;
  const library = libraryArgument(search, prober, name, system.property('openblas_librarydir'));
  if (library === undefined) return new Miss(`the compiler finds no library '${name}'`);
  const compileArgs = system.property('openblas_includedir').map((folder) => `-I${folder}`);
  const banner = macrosOf(prober, 'openblas_config.h', compileArgs)?.('OPENBLAS_VERSION');
  if (banner === undefined) return new Miss('the compiler finds no <openblas_config.h>');
  return { version: /\d+(\.\d+)+/.exec(banner)?.[0] ?? 'unknown', compileArgs, linkArgs: [library] };
}

export const OPENBLAS: Finder = {
  takesLanguage: true,
  attempts: (request) => {
    const options = readBlasOptions(request);
    const wide = options.interface === 'ilp64';
    const packages = wide ? ['openblas64', 'openblas_ilp64', 'openblas'] : ['openblas'];
    const libraries = wide ? ['openblas64_', ...packages] : packages;
    return [
      ...packages.map((name) => pkgConfigPackage(name)),
      withCompiler('system', (search, prober) =>
        firstFound(libraries, (name) => findWithoutPkgConfig(search, prober, name)),
      ),
      cmakePackage('OpenBLAS'),
    ].map((attempt) => withSymbols(attempt, options, symbolsFor(options, ['dgemm_']), wide ? ['64_', ''] : ['']));
  },
};
