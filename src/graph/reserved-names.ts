import { BuildError } from '../diagnostics/diagnostic.js';

/** What every build folder has at its top, in kaon or in Meson. */
const RESERVED = new Set([
  ...['all', 'benchmark', 'clean', 'dist', 'distcheck', 'install', 'reconfigure', 'scan-build', 'test', 'uninstall'],
  ...['clean-ctlist', 'clean-gcda', 'clean-gcno', 'coverage', 'coverage-html', 'coverage-text', 'coverage-xml'],
  ...['PHONY', 'phony', 'build.ninja'],
]);

/** Meson keeps these names for itself in every folder. */
export function isMesonsOwnName(name: string): boolean {
  return /^meson-(internal__|[^.]*$)/.test(name);
}

/** Checks the name of a target or an output at the top of the build folder. */
export function assertNotReserved(name: string): void {
  if (!RESERVED.has(name) && !isMesonsOwnName(name)) return;
  throw new BuildError(`the name '${name}' is reserved at the top of the build folder`, {
    notes: ['rename it, or declare it in a subfolder'],
  });
}
