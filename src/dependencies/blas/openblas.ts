import { cmakePackage } from '../cmake/package.js';
import { firstFound, Miss, type Finder, type Outcome, type Search } from '../finder.js';
import { findLibrary, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';
import type { CompilerProbe } from '../system.js';
import { readBlasOptions } from './options.js';
import { symbolsFor, withSymbols } from './symbols.js';

/** The machine file may say where an OpenBLAS without a `.pc` file lies. */
function findWithoutPkgConfig(search: Search, probe: CompilerProbe, name: string): Outcome {
  const { system } = search;
  const library = findLibrary(search, probe, name, system.property('openblas_librarydir'));
  if (library === undefined) return new Miss(`the compiler finds no library '${name}'`);
  const compileArgs = system.property('openblas_includedir').map((folder) => `-I${folder}`);
  const banner = probe.define('OPENBLAS_VERSION', '#include <openblas_config.h>\n', compileArgs);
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
      withCompiler('system', (search, probe) =>
        firstFound(libraries, (name) => findWithoutPkgConfig(search, probe, name)),
      ),
      cmakePackage('OpenBLAS'),
    ].map((attempt) => withSymbols(attempt, options, symbolsFor(options, ['dgemm_']), wide ? ['64_', ''] : ['']));
  },
};
