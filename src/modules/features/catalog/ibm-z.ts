// The bits are the HWCAP_S390_VXRS ones of the C library's <bits/hwcap.h>.
import { replacing, type Architecture } from './architecture.js';

function onVectors(element: string, expression: string): string {
  return `__vector ${element} *v = (__vector ${element} *)(void *)data; v[0] = ${expression};`;
}

export const IBM_Z: Architecture = {
  families: ['s390x'],
  extensions: () => [
    {
      name: 'VX',
      args: ['-mzvector', '-march=arch11'],
      condition: 'defined(__VX__)',
      probe: onVectors('double', 'vec_sqrt(v[1])'),
      bits: { HWCAP: [11] },
    },
    {
      name: 'VXE',
      implies: ['VX'],
      args: [replacing('-march=arch12')],
      condition: 'defined(__VX__) && __ARCH__ >= 12',
      probe: onVectors('float', 'vec_sqrt(v[1])'),
      bits: { HWCAP: [13] },
    },
    {
      name: 'VXE2',
      implies: ['VXE'],
      args: [replacing('-march=arch13')],
      condition: 'defined(__VX__) && __ARCH__ >= 13',
      probe: onVectors('float', 'vec_float((__vector signed int)v[1])'),
      bits: { HWCAP: [15] },
    },
  ],
  minimum: () => [],
  preamble: '#include <vecintrin.h>',
  nativeArgument: '-march=native',
  plainArguments: () => ['-march=z10', '-mno-vx'],
};
