import { readBlasOptions } from '../blas/options.js';
import { withSymbols } from '../blas/symbols.js';
import { Miss, refined, type Finder, type Outcome, type Search } from '../finder.js';
import { EMPTY_PROGRAM, withCompiler } from '../libraries.js';
import type { CompilerProbe } from '../system.js';

function findFrameworks({ system }: Search, probe: CompilerProbe, names: readonly string[]): Outcome {
  if (system.facts.machine.system !== 'darwin') return new Miss('only Apple systems have frameworks');
  if (names.length === 0) return new Miss("no framework is named in 'modules'");
  const linkArgs = names.flatMap((name) => ['-framework', name]);
  return probe.links(EMPTY_PROGRAM, linkArgs) ? { linkArgs } : new Miss(`cannot link with ${names.join(', ')}`);
}

export const APPLE_FRAMEWORKS: Finder = {
  attempts: [withCompiler('extraframework', (search, probe) => findFrameworks(search, probe, search.request.modules))],
};

export const ACCELERATE: Finder = {
  takesLanguage: true,
  attempts: (request) => {
    const options = readBlasOptions(request);
    const wide = options.interface === 'ilp64';
    const compileArgs = ['-DACCELERATE_NEW_LAPACK', ...(wide ? ['-DACCELERATE_LAPACK_ILP64'] : [])];
    const framework = withCompiler('system', (search, probe) => findFrameworks(search, probe, ['Accelerate']));
    const attempt = refined(framework, (found) => ({ ...found, compileArgs }));
    // These symbols, unlike those of other libraries, have no underscore ahead of the suffix.
    return [withSymbols(attempt, options, ['dgemm'], [wide ? '$NEWLAPACK$ILP64' : '$NEWLAPACK'])];
  },
};
