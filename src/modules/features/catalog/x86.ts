// The bits are those of CPUID and XCR0 in the Intel manual; the levels are those of the x86-64 psABI.
import type { Architecture, Extension } from './architecture.js';

/** Assembly proves that the assembler has the instruction too, in a tenth of the time that <immintrin.h> takes. */
function onVector(bytes: number, instruction: string): string {
  return `float __attribute__((vector_size(${bytes}))) v = {0}; __asm__ __volatile__("${instruction}" : "+x"(v));`;
}

function onInteger(instruction: string): string {
  return `int i = 1; __asm__ __volatile__("${instruction}" : "+r"(i));`;
}

/** The argument `-msse4.1` goes with the macro `__SSE4_1__`, and so on. */
function extension(name: string, flag: string, implies: string[], bits: Extension['bits'], probe?: string): Extension {
  const condition = `defined(__${flag.toUpperCase().replace('.', '_')}__)`;
  return { name, implies, args: [`-m${flag}`], condition, bits, probe };
}

function minor(name: string, implies: string[], bits: Extension['bits'], probe?: string): Extension {
  return { ...extension(name, name.toLowerCase(), implies, bits, probe), minor: true };
}

const xmm = (mnemonic: string): string => onVector(16, `${mnemonic} %0, %0`);
const ymm = (mnemonic: string): string => onVector(32, `${mnemonic} %0, %0, %0`);
const zmm = (mnemonic: string): string => onVector(64, `${mnemonic} %0, %0, %0`);

const CX16: Extension = {
  ...minor('CX16', [], { LEAF1_ECX: [13] }),
  condition: 'defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_16)',
};

function sseFamily(is64Bit: boolean): Extension[] {
  return [
    extension('SSE', 'sse', [], { LEAF1_EDX: [25] }, xmm('addps')),
    extension('SSE2', 'sse2', ['SSE'], { LEAF1_EDX: [26] }, xmm('paddq')),
    extension('SSE3', 'sse3', ['SSE2'], { LEAF1_ECX: [0] }, xmm('haddps')),
    extension('SSSE3', 'ssse3', ['SSE3'], { LEAF1_ECX: [9] }, xmm('pshufb')),
    extension('POPCNT', 'popcnt', ['SSE2'], { LEAF1_ECX: [23] }, onInteger('popcnt %0, %0')),
    extension('SSE41', 'sse4.1', ['SSSE3'], { LEAF1_ECX: [19] }, xmm('pmulld')),
    extension('SSE42', 'sse4.2', ['SSE41', 'POPCNT'], { LEAF1_ECX: [20] }, xmm('pcmpgtq')),
    ...(is64Bit ? [CX16] : []),
    // Only recent compilers have a macro for it.
    { name: 'LAHF', args: ['-msahf'], bits: { EXTENDED_ECX: [0] }, minor: true },
    { name: 'X86_V2', implies: ['SSE42', 'LAHF', ...(is64Bit ? ['CX16'] : [])] },
  ];
}

const AVX_FAMILY: Extension[] = [
  // XCR0 tells which registers the operating system saves: XMM and YMM here, and the three AVX-512 sets below.
  extension('AVX', 'avx', ['SSE42'], { LEAF1_ECX: [28], XCR0: [1, 2] }, ymm('vaddps')),
  extension('F16C', 'f16c', ['AVX'], { LEAF1_ECX: [29] }, xmm('vcvtph2ps')),
  extension('FMA3', 'fma', ['AVX'], { LEAF1_ECX: [12] }, ymm('vfmadd231ps')),
  extension('AVX2', 'avx2', ['AVX'], { LEAF7_EBX: [5] }, ymm('vpaddd')),
  minor('BMI', [], { LEAF7_EBX: [3] }, onInteger('andn %0, %0, %0')),
  minor('BMI2', [], { LEAF7_EBX: [8] }, onInteger('pdep %0, %0, %0')),
  minor('LZCNT', [], { EXTENDED_ECX: [5] }, onInteger('lzcnt %0, %0')),
  minor('MOVBE', [], { LEAF1_ECX: [22] }),
  { name: 'X86_V3', implies: ['X86_V2', 'AVX2', 'FMA3', 'F16C', 'BMI', 'BMI2', 'LZCNT', 'MOVBE'] },
];

const AVX512_FAMILY: Extension[] = [
  extension('AVX512F', 'avx512f', ['AVX2', 'FMA3', 'F16C'], { LEAF7_EBX: [16], XCR0: [5, 6, 7] }, zmm('vpaddd')),
  extension('AVX512CD', 'avx512cd', ['AVX512F'], { LEAF7_EBX: [28] }, onVector(64, 'vplzcntd %0, %0')),
  extension('AVX512VL', 'avx512vl', ['AVX512F'], { LEAF7_EBX: [31] }, ymm('vpandd')),
  extension('AVX512DQ', 'avx512dq', ['AVX512F'], { LEAF7_EBX: [17] }, zmm('vpmullq')),
  extension('AVX512BW', 'avx512bw', ['AVX512F'], { LEAF7_EBX: [30] }, zmm('vpaddb')),
  { name: 'AVX512_SKX', implies: ['AVX512CD', 'AVX512VL', 'AVX512DQ', 'AVX512BW'] },
  { name: 'X86_V4', implies: ['X86_V3', 'AVX512_SKX'] },
  minor('AVX512VNNI', ['AVX512F'], { LEAF7_ECX: [11] }, zmm('vpdpbusd')),
  { name: 'AVX512_CLX', implies: ['X86_V4', 'AVX512VNNI'] },
  minor('AVX512IFMA', ['AVX512F'], { LEAF7_EBX: [21] }, zmm('vpmadd52luq')),
  minor('AVX512VBMI', ['AVX512BW'], { LEAF7_ECX: [1] }, zmm('vpermb')),
  { name: 'AVX512_CNL', implies: ['X86_V4', 'AVX512IFMA', 'AVX512VBMI'] },
  minor('AVX512VBMI2', ['AVX512F'], { LEAF7_ECX: [6] }, zmm('vpshldvd')),
  minor('AVX512BITALG', ['AVX512F'], { LEAF7_ECX: [12] }, onVector(64, 'vpopcntb %0, %0')),
  minor('AVX512VPOPCNTDQ', ['AVX512F'], { LEAF7_ECX: [14] }, onVector(64, 'vpopcntd %0, %0')),
  minor('GFNI', ['SSE2'], { LEAF7_ECX: [8] }, xmm('gf2p8mulb')),
  minor('VAES', ['AVX'], { LEAF7_ECX: [9] }, ymm('vaesenc')),
  minor('VPCLMULQDQ', ['AVX'], { LEAF7_ECX: [10] }, ymm('vpclmullqlqdq')),
  {
    name: 'AVX512_ICL',
    implies: [
      'AVX512_CLX',
      'AVX512_CNL',
      'AVX512VBMI2',
      'AVX512BITALG',
      'AVX512VPOPCNTDQ',
      'GFNI',
      'VAES',
      'VPCLMULQDQ',
    ],
  },
  minor('AVX512BF16', ['AVX512BW'], { LEAF7_1_EAX: [5] }, zmm('vdpbf16ps')),
  minor('AVX512FP16', ['AVX512BW'], { LEAF7_EDX: [23] }, zmm('vaddph')),
  { name: 'AVX512_SPR', implies: ['AVX512_ICL', 'AVX512BF16', 'AVX512FP16'] },
];

// A later -march leaves an explicit -mavx2 in force. Turning SSE3 off takes all that builds on it too.
const NO_EXTENSIONS = ['-mno-sse3', '-mno-popcnt', '-mno-bmi', '-mno-bmi2', '-mno-lzcnt', '-mno-movbe'];

export const X86: Architecture = {
  families: ['x86_64', 'x86'],
  extensions: ({ cpuFamily }) => [...sseFamily(cpuFamily === 'x86_64'), ...AVX_FAMILY, ...AVX512_FAMILY],
  minimum: ({ cpuFamily }) => (cpuFamily === 'x86_64' ? ['SSE2'] : []),
  nativeArgument: '-march=native',
  plainArguments: ({ cpuFamily }) =>
    cpuFamily === 'x86_64' ? ['-march=x86-64', ...NO_EXTENSIONS] : ['-march=i586', '-mno-sse', ...NO_EXTENSIONS],
};
