import type { CrateTarget, Package } from '../../cargo/index.js';
import { BuildError } from '../../diagnostics/diagnostic.js';

export type Abi = 'rust' | 'c' | 'proc-macro';

const CRATE_TYPES: Readonly<Record<Abi, readonly string[]>> = {
  rust: ['lib', 'rlib', 'dylib'],
  c: ['staticlib', 'cdylib'],
  'proc-macro': ['proc-macro'],
};

export function abisOf({ library }: Package): Abi[] {
  const abis: readonly Abi[] = ['rust', 'c', 'proc-macro'];
  return abis.filter((abi) => CRATE_TYPES[abi].some((type) => library?.crateTypes.includes(type)));
}

export function libraryOf(pkg: Package): CrateTarget {
  if (pkg.library) return pkg.library;
  throw new BuildError(`the package '${pkg.name}' has no library`, {
    notes: [`'${pkg.manifestPath}' has no [lib], and there is no src/lib.rs beside it`],
  });
}

/** The ABI that was asked for, or else the only one that the package has. */
export function chooseAbi(pkg: Package, wanted: Abi | undefined): Abi {
  const notes = [`its crate types are ${libraryOf(pkg).crateTypes.join(', ')}`];
  const abis = abisOf(pkg);
  const abi = wanted ?? (abis.length === 1 ? abis[0] : undefined);
  if (abi !== undefined && abis.includes(abi)) return abi;
  const problem = abi === undefined ? 'has several ABIs, so rust_abi must name one' : `does not have the ABI '${abi}'`;
  throw new BuildError(`the library of '${pkg.name}' ${problem}`, { argument: 'rust_abi', notes });
}

/** The name that `dependency()` knows a crate by. */
export function dependencyName({ name, api }: { name: string; api: string }, abi: Abi = 'rust'): string {
  return `${name}-${api}${abi === 'c' ? '' : '-rs'}`;
}
