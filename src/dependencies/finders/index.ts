import { MKL } from '../blas/mkl.js';
import { BLAS, LAPACK } from '../blas/netlib.js';
import { OPENBLAS } from '../blas/openblas.js';
import type { Finder } from '../finder.js';
import { ACCELERATE, APPLE_FRAMEWORKS } from './apple.js';
import { BOOST } from './boost.js';
import { ATOMIC, DL, ICONV, INTL } from './c-library.js';
import { CUPS, GPGME, LIBGCRYPT, LIBWMF, NUMPY, PCAP, PYBIND11, SDL2, WXWIDGETS } from './config-tools.js';
import { CURSES } from './curses.js';
import { GMOCK, GTEST } from './googletest.js';
import { GL, SHADERC, VULKAN } from './graphics.js';
import { LLVM } from './llvm.js';
import { MPI } from './mpi.js';
import { OPENMP } from './openmp.js';
import { LIBCRYPTO, LIBSSL, OPENSSL } from './openssl.js';
import { PYTHON3 } from './python.js';
import { THREADS } from './threads.js';
import { VALGRIND } from './valgrind.js';
import { ZLIB } from './zlib.js';

/** The dependencies that have their own ways of being found, by name in lower case. */
export const FINDERS: Readonly<Record<string, Finder>> = {
  accelerate: ACCELERATE,
  appleframeworks: APPLE_FRAMEWORKS,
  atomic: ATOMIC,
  blas: BLAS,
  boost: BOOST,
  cups: CUPS,
  curses: CURSES,
  dl: DL,
  gl: GL,
  gmock: GMOCK,
  gpgme: GPGME,
  gtest: GTEST,
  iconv: ICONV,
  intl: INTL,
  lapack: LAPACK,
  libcrypto: LIBCRYPTO,
  libgcrypt: LIBGCRYPT,
  libssl: LIBSSL,
  libwmf: LIBWMF,
  llvm: LLVM,
  mkl: MKL,
  mpi: MPI,
  numpy: NUMPY,
  openblas: OPENBLAS,
  openmp: OPENMP,
  openssl: OPENSSL,
  pcap: PCAP,
  pybind11: PYBIND11,
  python3: PYTHON3,
  sdl2: SDL2,
  shaderc: SHADERC,
  threads: THREADS,
  valgrind: VALGRIND,
  vulkan: VULKAN,
  wxwidgets: WXWIDGETS,
  zlib: ZLIB,
};

/** Meson has its own ways of finding these, and kaon does not. A plain search would give a wrong or partial answer. */
export const LACKING: ReadonlySet<string> = new Set([
  'blocks',
  'coarray',
  'cuda',
  'diasdk',
  'gnustep',
  'hdf5',
  'jdk',
  'jni',
  'netcdf',
  'objfw',
  'qt4',
  'qt5',
  'qt6',
  'scalapack',
]);
