// The macros and intrinsics are those of the Arm C Language Extensions; the bits are Linux's <asm/hwcap.h>.
import { compareVersions } from '../../../interpreter/module-api.js';
import { replacing, type Architecture, type Extension, type ReplacingArgument } from './architecture.js';

type Bits = Extension['bits'];

/** Replaces an earlier `-march`, and keeps its `+` modifiers. */
function armv82(modifier: string): ReplacingArgument[] {
  return [{ ...replacing(`-march=armv8.2-a+${modifier}`), mfilter: '\\+.*' }];
}

const NEON: Extension = {
  name: 'NEON',
  condition: 'defined(__ARM_NEON)',
  probe: 'vst1q_f32(data, vmulq_f32(vld1q_f32(data), vld1q_f32(data + 4)));',
};

const ASIMD: Extension = {
  name: 'ASIMD',
  implies: ['NEON'],
  condition: 'defined(__ARM_NEON) && __ARM_ARCH >= 8 && defined(__ARM_FEATURE_NUMERIC_MAXMIN)',
  probe: 'vst1q_f32(data, vrndnq_f32(vld1q_f32(data)));',
};

const HALVES = 'float16x8_t h = vreinterpretq_f16_f32(vld1q_f32(data));';

function armv82Extensions(halfPrecision: Bits, dotProduct: Bits, wideningMultiply: Bits): Extension[] {
  return [
    {
      name: 'ASIMDHP',
      implies: ['ASIMD'],
      args: armv82('fp16'),
      condition: 'defined(__ARM_FEATURE_FP16_VECTOR_ARITHMETIC)',
      probe: `${HALVES} vst1q_f32(data, vreinterpretq_f32_f16(vaddq_f16(h, h)));`,
      bits: halfPrecision,
    },
    {
      name: 'ASIMDDP',
      implies: ['ASIMD'],
      args: armv82('dotprod'),
      condition: 'defined(__ARM_FEATURE_DOTPROD)',
      probe: `uint8x16_t b = vreinterpretq_u8_f32(vld1q_f32(data));
        vst1q_f32(data, vcvtq_f32_u32(vdotq_u32(vdupq_n_u32(1), b, b)));`,
      bits: dotProduct,
    },
    {
      name: 'ASIMDFHM',
      implies: ['ASIMDHP'],
      args: armv82('fp16fml'),
      condition: 'defined(__ARM_FEATURE_FP16_FML)',
      probe: `${HALVES} vst1q_f32(data, vfmlalq_low_f16(vld1q_f32(data + 4), h, h));`,
      bits: wideningMultiply,
    },
  ];
}

/** Keeps the user's CPU, or the newer of the two architectures, with the modifiers of both. */
function mergeSelectors(target: string, user: string): string | undefined {
  const [targetBase = '', ...targetModifiers] = target.split('+');
  const [userBase = '', ...userModifiers] = user.split('+');
  const version = (base: string): string | undefined => /^-march=armv([\d.]+)-a$/.exec(base)?.[1];
  const [targetVersion, userVersion] = [version(targetBase), version(userBase)];
  if (targetVersion === undefined) return undefined;
  const base = userVersion !== undefined && compareVersions(userVersion, targetVersion) < 0 ? targetBase : userBase;
  const kept = userModifiers.filter((name) => !targetModifiers.includes(name.replace(/^no/, '')));
  const isRemoval = (name: string): boolean => name.startsWith('no');
  // The GNU assembler refuses an addition after a removal.
  return [base, ...kept.filter((name) => !isRemoval(name)), ...targetModifiers, ...kept.filter(isRemoval)].join('+');
}

/** CRC32, atomics and RDM, which `-march=armv8.2-a` lets the compiler use unasked. */
const ARMV81_BITS = [7, 8, 12];

export const AARCH64: Architecture = {
  families: ['aarch64'],
  extensions: () => [
    { ...NEON, bits: { HWCAP: [0, 1] } },
    ASIMD,
    ...armv82Extensions({ HWCAP: [...ARMV81_BITS, 9, 10] }, { HWCAP: [...ARMV81_BITS, 20] }, { HWCAP: [23] }),
    {
      name: 'SVE',
      implies: ['ASIMDHP'],
      args: armv82('sve'),
      condition: 'defined(__ARM_FEATURE_SVE)',
      probe: 'data[0] = svaddv_f32(svptrue_b32(), svld1_f32(svptrue_b32(), data));',
      bits: { HWCAP: [22] },
    },
    {
      name: 'SVE2',
      implies: ['SVE'],
      args: armv82('sve2'),
      condition: 'defined(__ARM_FEATURE_SVE2)',
      probe:
        'svfloat32_t v = svld1_f32(svptrue_b32(), data); svst1_f32(svptrue_b32(), data, svaddp_f32_x(svptrue_b32(), v, v));',
      bits: { HWCAP2: [1] },
    },
  ],
  minimum: () => ['ASIMD'],
  preamble: '#include <arm_neon.h>\n#ifdef __ARM_FEATURE_SVE\n#include <arm_sve.h>\n#endif',
  nativeArgument: '-mcpu=native',
  plainArguments: () => ['-march=armv8-a'],
  mergeSelectors,
};

export const ARM: Architecture = {
  families: ['arm'],
  extensions: () => [
    { ...NEON, args: ['-march=armv7-a', '-mfpu=neon'], bits: { HWCAP: [12] } },
    // Linux has no bit for Armv8 in 32-bit mode. CRC32 came with it, and stands in for one.
    { ...ASIMD, args: ['-march=armv8-a', '-mfpu=neon-fp-armv8'].map(replacing), bits: { HWCAP: [16], HWCAP2: [4] } },
    ...armv82Extensions({ HWCAP: [22, 23] }, { HWCAP: [24] }, { HWCAP: [25] }),
  ],
  minimum: () => [],
  preamble: '#include <arm_neon.h>',
  nativeArgument: '-mcpu=native',
  plainArguments: () => ['-marm', '-mfpu=vfp', '-march=armv5te'],
  mergeSelectors,
};
