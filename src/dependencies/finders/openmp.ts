import { Miss, type Finder } from '../finder.js';
import { macrosOf, withCompiler } from '../libraries.js';

/** `_OPENMP` is the date of the specification that the compiler follows. */
const VERSION_BY_DATE: Readonly<Record<string, string>> = {
  '199810': '1.0',
  '200203': '2.0',
  '200505': '2.5',
  '200805': '3.0',
  '201107': '3.1',
  '201307': '4.0',
  '201511': '4.5',
  '201811': '5.0',
  '202011': '5.1',
  '202111': '5.2',
  '202411': '6.0',
};

const ARGS = ['-fopenmp'];

export const OPENMP: Finder = {
  takesLanguage: true,
  attempts: [
    withCompiler('system', (_search, prober) => {
      const date = macrosOf(prober, 'omp.h', ARGS)?.('_OPENMP');
      if (date === undefined) return new Miss('the compiler lacks -fopenmp or <omp.h>');
      return { version: VERSION_BY_DATE[date] ?? 'unknown', compileArgs: ARGS, linkArgs: ARGS };
    }),
  ],
};
