import { BuildError } from '../../diagnostics/diagnostic.js';
import type { Compiler } from '../../graph/toolchain.js';
import { CLANG } from './clang.js';
import { CYTHON } from './cython.js';
import type { Driver, Family } from './family.js';
import { GCC } from './gcc.js';
import { NASM, YASM } from './nasm.js';
import { RUSTC } from './rustc.js';

/** Every kind of compiler, in the order in which their banners are tried. */
export const FAMILIES: readonly Family[] = [CLANG, GCC, NASM, YASM, CYTHON, RUSTC];

export function familyOf({ id }: Compiler): Family {
  const family = FAMILIES.find((candidate) => candidate.id === id);
  if (!family) throw new BuildError(`the compiler '${id}' is not supported`);
  return family;
}

export function driverOf(compiler: Compiler): Driver {
  const { driver } = familyOf(compiler);
  if (!driver) throw new BuildError(`this needs a C or C++ compiler, which ${compiler.id} is not`);
  return driver;
}
