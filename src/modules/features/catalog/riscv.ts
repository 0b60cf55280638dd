import { replacing, type Architecture } from './architecture.js';

/** Adds `v` to the single letters of the user's `-march`, where it sorts last. */
function mergeSelectors(target: string, user: string): string | undefined {
  const [, letters, longNames = ''] = /^(-march=rv64[a-z]+)(_.*)?$/.exec(user) ?? [];
  return letters !== undefined && target.endsWith('v') ? `${letters}v${longNames}` : undefined;
}

export const RISCV: Architecture = {
  families: ['riscv64'],
  extensions: () => [
    {
      name: 'RVV',
      args: [replacing('-march=rv64gcv')],
      condition: 'defined(__riscv_v)',
      // The intrinsics were renamed as the extension settled; the header and the instructions were not.
      probe: '__asm__ __volatile__("vsetivli zero, 4, e32, m1, ta, ma");',
      // Linux gives each single-letter extension the bit of its place in the alphabet.
      bits: { HWCAP: [21] },
    },
  ],
  minimum: () => [],
  preamble: '#include <riscv_vector.h>',
  nativeArgument: '-march=native',
  plainArguments: () => ['-march=rv64gc'],
  mergeSelectors,
};
