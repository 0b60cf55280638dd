import { join } from 'node:path';
import fs from 'fs-extra';

const NUMPY_PARTS = ['meson_cpu', 'meson.options', 'numpy/distutils/checks'];

const TOP_LEVEL = `project('numpy-cpu', 'c', 'cpp', default_options: ['c_std=c11', 'cpp_std=c++17'])
subdir('meson_cpu')
`;

/** The header that the project writes, from the top of its build folder. */
export const NUMPY_CPU_HEADER = 'meson_cpu/npy_cpu_dispatch_config.h';

/** The command that runs the Meson which NumPy ships, the only one with a features module. */
export function numpyMeson(numpyDir: string): string[] {
  return ['python3', join(numpyDir, 'vendored-meson/meson/meson.py')];
}

/** Lays out a project that holds NumPy's CPU detection, unchanged, and nothing else of NumPy. */
export function layOutNumpyCpu(numpyDir: string, projectDir: string): void {
  for (const part of NUMPY_PARTS) fs.copySync(join(numpyDir, part), join(projectDir, part));
  fs.writeFileSync(join(projectDir, 'meson.build'), TOP_LEVEL);
}
