import { EMPTY_PROGRAM } from '../../toolchain/checks/arguments.js';
import type { Prober } from '../../toolchain/checks/prober.js';
import { readBlasOptions } from '../blas/options.js';
import { withSymbols } from '../blas/symbols.js';
import { Miss, refined, type Finder, type Outcome, type Search } from '../finder.js';
import { withCompiler } from '../libraries.js';

function findFrameworks({ system }: Search, prober: Prober, names: readonly string[]): Outcome {
  if (system.facts.machine.system !== 'darwin') return new Miss('only Apple systems have frameworks');
  if (names.length === 0) return new Miss("no framework is named in 'modules'");
  const linkArgs = names.flatMap((name) => ['-framework', name]);
  const links = prober.succeeds('link', EMPTY_PROGRAM, { linkArgs }).wait();
  return links ? { linkArgs } : new Miss(`cannot link with ${names.join(', ')}`);
}

export const APPLE_FRAMEWORKS: Finder = {
  attempts: [
    withCompiler('extraframework', (search, prober) => findFrameworks(search, prober, search.request.modules)),
  ],
};

export const ACCELERATE: Finder = {
  takesLanguage: true,
  attempts: (request) => {
    const options = readBlasOptions(request);
    const wide = options.interface === 'ilp64';
    const compileArgs = ['-DACCELERATE_NEW_LAPACK', ...(wide ? ['-DACCELERATE_LAPACK_ILP64'] : [])];
    const framework = withCompiler('system', (search, prober) => findFrameworks(search, prober, ['Accelerate']));
    const attempt = refined(framework, (found) => ({ ...found, compileArgs }));
    // These symbols, unlike those of other libraries, have no underscore ahead of the suffix.
    return [withSymbols(attempt, options, ['dgemm'], [wide ? '$NEWLAPACK$ILP64' : '$NEWLAPACK'])];
  },
};
