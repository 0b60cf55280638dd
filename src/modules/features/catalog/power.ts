// The bits are the PPC_FEATURE and PPC_FEATURE2 ones of Linux's <asm/cputable.h>.
import { replacing, type Architecture } from './architecture.js';

function onWords(expression: string): string {
  return `__vector unsigned int *v = (__vector unsigned int *)(void *)data; v[0] = ${expression};`;
}

export const POWER: Architecture = {
  families: ['ppc64'],
  extensions: () => [
    {
      name: 'VSX',
      args: ['-maltivec', '-mvsx'],
      condition: 'defined(__VSX__)',
      probe: '__vector double *v = (__vector double *)(void *)data; v[0] = vec_sqrt(v[1]);',
      bits: { HWCAP: [7, 28] },
    },
    {
      name: 'VSX2',
      implies: ['VSX'],
      args: [replacing('-mcpu=power8')],
      condition: 'defined(__POWER8_VECTOR__)',
      probe: onWords('vec_cntlz(v[1])'),
      bits: { HWCAP2: [31] },
    },
    {
      name: 'VSX3',
      implies: ['VSX2'],
      args: [replacing('-mcpu=power9')],
      condition: 'defined(__POWER9_VECTOR__)',
      probe: onWords('vec_absd(v[1], v[2])'),
      bits: { HWCAP2: [23] },
    },
    {
      name: 'VSX4',
      implies: ['VSX3'],
      args: [replacing('-mcpu=power10')],
      condition: 'defined(__VSX__) && defined(_ARCH_PWR10)',
      probe: onWords('vec_mod(v[1], v[2])'),
      // ISA 3.1, and the matrix instructions that -mcpu=power10 turns on.
      bits: { HWCAP2: [18, 17] },
    },
  ],
  // The little-endian ABI starts at POWER8.
  minimum: ({ endian }) => (endian === 'little' ? ['VSX2'] : []),
  preamble: '#include <altivec.h>',
  nativeArgument: '-mcpu=native',
  plainArguments: ({ endian }) =>
    endian === 'little' ? ['-mcpu=power8'] : ['-mcpu=power4', '-mno-vsx', '-mno-altivec'],
};
