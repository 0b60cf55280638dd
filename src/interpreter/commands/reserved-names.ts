import { BuildError } from '../../diagnostics/diagnostic.js';

const RESERVED_AT_TOP = new Set([
  ...['all', 'build.ninja', 'phony', 'PHONY', 'reconfigure', 'scan-build'],
  ...['test', 'benchmark', 'install', 'uninstall', 'dist', 'distcheck'],
  ...['clean', 'clean-ctlist', 'clean-gcda', 'clean-gcno'],
  ...['coverage', 'coverage-html', 'coverage-text', 'coverage-xml'],
]);

/** Refuses a name that the build folder needs for itself. `atTop` says that it would stand at the top of that folder. */
export function assertNotReserved(name: string, atTop: boolean, argument: string | number): void {
  const isInternal = name.startsWith('meson-internal__') || (name.startsWith('meson-') && !name.includes('.'));
  if (!isInternal && !(atTop && RESERVED_AT_TOP.has(name))) return;
  throw new BuildError(`the name '${name}' is reserved for the build system`, {
    argument,
    notes: [isInternal ? "choose one that does not start with 'meson-'" : 'choose another'],
  });
}
