import { join } from 'node:path';
import { Miss, refined, type Attempt, type Finder } from '../finder.js';
import { libraryArgument, macrosOf, withCompiler } from '../libraries.js';
import { pkgConfigPackage } from '../pkg-config.js';
import { readBlasOptions } from './options.js';

const SETTINGS = { threading: ['iomp', 'gomp', 'seq', 'tbb'], sdl: ['true', 'false', 'auto'] };

/** Intel's "single dynamic library", which picks the interface and the threading when the program runs. */
const SINGLE_LIBRARY = withCompiler('system', (search, prober) => {
  const root = search.system.host.env['MKLROOT'];
  const library = libraryArgument(search, prober, 'mkl_rt', root ? [join(root, 'lib'), join(root, 'lib/intel64')] : []);
  if (library === undefined) return new Miss("the compiler finds no library 'mkl_rt'; MKLROOT can say where it is");
  const compileArgs = root ? [`-I${join(root, 'include')}`] : [];
  const macro = macrosOf(prober, 'mkl_version.h', compileArgs);
  if (!macro) return new Miss('the compiler finds no <mkl_version.h>');
  return { version: `${macro('__INTEL_MKL__')}.${macro('__INTEL_MKL_UPDATE__')}`, compileArgs, linkArgs: [library] };
});

const NO_SINGLE_LIBRARY: Attempt = {
  method: 'system',
  find: () => new Miss('mkl_rt serves only dynamic linking with the lp64 interface and iomp threading'),
};

export const MKL: Finder = {
  takesLanguage: true,
  attempts: (request) => {
    const options = readBlasOptions(request, SETTINGS);
    const threading = options.settings.get('threading') ?? 'iomp';
    const sdl = options.settings.get('sdl') ?? 'auto';
    const singleFits = sdl !== 'false' && !request.static && options.interface === 'lp64' && threading === 'iomp';
    const layered = `mkl-${request.static ? 'static' : 'dynamic'}-${options.interface}-${threading}`;
    const variables = { interface: options.interface, symbol_suffix: options.interface === 'ilp64' ? '_64' : '' };
    return [
      pkgConfigPackage(sdl === 'true' ? 'mkl-sdl' : layered),
      singleFits ? SINGLE_LIBRARY : NO_SINGLE_LIBRARY,
    ].map((attempt) => refined(attempt, (found) => ({ ...found, variables })));
  },
};
