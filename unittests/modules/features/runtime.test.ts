import { expect, test } from 'vitest';
import type { Machine } from '../../../src/graph/toolchain.js';
import { extensionsOf } from '../../../src/modules/features/catalog/architectures.js';
import { Sandbox } from '../../support/sandbox.js';
import { needsTools } from '../../support/tools.js';
import { MACHINES } from './machines.js';

function library(name: string, dispatch: string) {
  return {
    [`subprojects/${name}/meson.build`]: `project('${name}', 'c')
features = import('features')
runtime = features.runtime()
kernel = features.multi_targets('kernel.h', 'kernel.c', baseline: [], dispatch: features.select('${dispatch}'),
  dependencies: runtime)
lib = static_library('${name}', 'entry.c', link_with: kernel.static_lib('kernel'), dependencies: runtime, install: true)`,
    [`subprojects/${name}/api.h`]: `#include <kaon_cpu.h>\n#include "kernel.h"\nKAON_DECLARE(int, ${name}, (void));\n`,
    [`subprojects/${name}/kernel.c`]: `#include "api.h"\nint KAON_DEFINE(${name})(void) { return 1; }\n`,
    [`subprojects/${name}/entry.c`]: `#include "api.h"\nint ${name}(void) { return KAON_CALL(${name})(); }\n`,
  };
}

test('two subprojects that dispatch go whole into one shared library, and are clean in every dialect', (context) => {
  needsTools(context, 'gcc', 'g++', 'clang', 'nm');
  const box = new Sandbox({
    ...library('left', 'SSE3 ASIMDHP'),
    ...library('right', 'none'),
    'main.c': 'int left(void), right(void);\nint main(void) { return left() + right() != 2; }\n',
    'meson.build': `project('p', 'c')
both = shared_library('both', link_whole: [subproject('left').get_variable('lib'), subproject('right').get_variable('lib')])
executable('main', 'main.c', link_with: both)`,
  });
  box.setup(['-Db_lto=true']);
  box.ninja();
  box.must(['build/main']);
  expect(box.must(['nm', '-D', 'build/libboth.so'])).not.toContain('kaon');

  const built = 'build/subprojects/left';
  const strict = ['-fsyntax-only', '-Wall', '-Wextra', '-Wpedantic', '-Werror', `-I${built}`, `-I${built}/kaon_cpu`];
  const files = ['src/subprojects/left/entry.c', `${built}/kaon_cpu/kaon_cpu.c`];
  for (const compiler of ['gcc', 'clang'])
    for (const standard of ['c89', 'c2x', 'c++98', 'c++20'])
      box.must([compiler, ...strict, `-std=${standard}`, '-x', standard.startsWith('c++') ? 'c++' : 'c', ...files]);
});

const ARMV81 = 'HWCAP_CRC32|HWCAP_ATOMICS|HWCAP_ASIMDRDM';
const X86_NAMES: Record<string, string> = {
  SSE41: 'SSE4_1',
  SSE42: 'SSE4_2',
  FMA3: 'FMA',
  LAHF: 'LAHF_LM',
  CX16: 'CMPXCHG16B',
};

/** For each machine, a header and the names that it has for a feature's bits, word by word. */
const HEADERS: Record<keyof typeof MACHINES, [string, (name: string) => string | undefined]> = {
  x86_64: ['cpuid.h', (name) => `bit_${X86_NAMES[name] ?? name}`],
  aarch64: [
    'asm/hwcap.h',
    (name) =>
      ({
        NEON: 'HWCAP_FP|HWCAP_ASIMD',
        ASIMDHP: `${ARMV81}|HWCAP_FPHP|HWCAP_ASIMDHP`,
        ASIMDDP: `${ARMV81}|HWCAP_ASIMDDP`,
        ASIMDFHM: 'HWCAP_ASIMDFHM',
        SVE: 'HWCAP_SVE',
        SVE2: 'HWCAP2_SVE2',
      })[name],
  ],
  // The later bits came with Linux 6.2, which is newer than Debian 12's headers.
  armhf: ['asm/hwcap.h', (name) => ({ NEON: 'HWCAP_NEON', ASIMD: 'HWCAP_VFPv4 HWCAP2_CRC32' })[name]],
  ppc64le: [
    'asm/cputable.h',
    (name) =>
      ({
        VSX: 'PPC_FEATURE_HAS_VSX|PPC_FEATURE_HAS_ALTIVEC',
        VSX2: 'PPC_FEATURE2_ARCH_2_07',
        VSX3: 'PPC_FEATURE2_ARCH_3_00',
        VSX4: 'PPC_FEATURE2_ARCH_3_1|PPC_FEATURE2_MMA',
      })[name],
  ],
  s390x: [
    'sys/auxv.h',
    (name) => ({ VX: 'HWCAP_S390_VXRS', VXE: 'HWCAP_S390_VXRS_EXT', VXE2: 'HWCAP_S390_VXRS_EXT2' })[name],
  ],
};

test.for(Object.keys(HEADERS) as (keyof typeof HEADERS)[])(
  "the bits of %s are those of the system's headers",
  (name, context) => {
    const { triple, family, endian } = MACHINES[name];
    const [header, macrosOf] = HEADERS[name];
    needsTools(context, `${triple}-gcc`);
    const claims = extensionsOf({ cpuFamily: family, endian } as Machine).flatMap(({ name, bits = {} }) =>
      Object.values(bits).flatMap((places, word) => {
        const macros = macrosOf(name)?.split(' ')[word];
        const mask = places.map((place) => `1u << ${place}`).join(' | ');
        return macros ? [`_Static_assert((unsigned)(${macros}) == (${mask}), "${name}");`] : [];
      }),
    );
    expect(claims.length).toBeGreaterThan(2);
    new Sandbox({ 'bits.c': [`#include <${header}>`, ...claims].join('\n') }).must([
      `${triple}-gcc`,
      '-fsyntax-only',
      'src/bits.c',
    ]);
  },
);
