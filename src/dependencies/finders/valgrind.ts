import { refined, type Finder } from '../finder.js';
import { pkgConfigPackage } from '../pkg-config.js';

/** Programs use only its headers. Its libraries are for Valgrind's own tools. */
export const VALGRIND: Finder = {
  attempts: [refined(pkgConfigPackage('valgrind'), (found) => ({ ...found, linkArgs: [] }))],
};
