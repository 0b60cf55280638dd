import { Miss, refined, type Attempt, type Finder, type Found, type Search } from '../finder.js';
import { libraryArgument, withCompiler } from '../libraries.js';
import { findPkgConfigPackage, pkgConfigPackage } from '../pkg-config.js';
import { readBlasOptions } from './options.js';
import { symbolsFor, withSymbols } from './symbols.js';

/** Adds the C interface, where a distribution ships it as a package of its own. */
function withPackage(found: Found, search: Search, name: string): Found {
  const extra = findPkgConfigPackage(search, name);
  if (extra instanceof Miss) return found;
  return {
    ...found,
    compileArgs: [...(extra.compileArgs ?? []), ...(found.compileArgs ?? [])],
    linkArgs: [...(extra.linkArgs ?? []), ...(found.linkArgs ?? [])],
  };
}

/** Finds whichever library is installed under the name of the reference one. */
function finderOf(name: string, symbol: string, cInterface: 'cblas' | 'lapacke'): Finder {
  return {
    takesLanguage: true,
    attempts: (request) => {
      const options = readBlasOptions(request);
      const symbols = symbolsFor(options, [symbol]);
      const wantsC = options.parts.includes(cInterface);
      const attemptsFor = (tag: string, suffixes: readonly string[]): Attempt[] =>
        [
          refined(pkgConfigPackage(name + tag), (found, search) =>
            wantsC ? withPackage({ ...found, name }, search, cInterface + tag) : { ...found, name },
          ),
          withCompiler('system', (search, prober) => {
            const library = libraryArgument(search, prober, name + tag);
            if (library === undefined) return new Miss(`the compiler finds no library '${name}${tag}'`);
            const separate = wantsC ? libraryArgument(search, prober, cInterface + tag) : undefined;
            return { linkArgs: separate === undefined ? [library] : [separate, library] };
          }),
        ].map((attempt) => withSymbols(attempt, options, symbols, suffixes));
      if (options.interface === 'lp64') return attemptsFor('', ['']);
      // Plain symbols have 64-bit integers only in a library whose name says so.
      return [...attemptsFor('64', ['64_', '']), ...attemptsFor('', ['64_'])];
    },
  };
}

export const BLAS = finderOf('blas', 'dgemm_', 'cblas');
export const LAPACK = finderOf('lapack', 'zungqr_', 'lapacke');
