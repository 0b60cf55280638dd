import { describe, expect, test } from 'vitest';
import { Demo, type MachineName } from './machines.js';

const CHOICES: Record<MachineName, Record<string, string>> = {
  x86_64: {
    core2duo: 'baseline',
    Nehalem: 'X86_V2',
    IvyBridge: 'X86_V2',
    Haswell: 'X86_V3',
    'Haswell,-bmi2': 'X86_V2',
    // The CPU reports AVX2, but the system does not save its registers.
    'Haswell,-xsave': 'X86_V2',
  },
  aarch64: { 'cortex-a53': 'baseline', 'neoverse-n1': 'baseline', a64fx: 'SVE', max: 'SVE2' },
  armhf: { 'cortex-r5f': 'baseline', 'cortex-a8': 'NEON', 'cortex-a15': 'NEON', max: 'ASIMD' },
  ppc64le: { power8: 'baseline', power9: 'VSX3', power10: 'VSX4' },
  s390x: { 'max,vxeh2=off': 'VXE', 'max,vxeh2=off,vxeh=off': 'VX' },
};

test.for(Object.keys(CHOICES) as MachineName[])(
  'the demo picks the right target on each model of %s',
  (name, context) => {
    const demo = new Demo(context, name);
    demo.build(['-Dwerror=true']);
    const chosen = Object.keys(CHOICES[name]).map((cpu) => [cpu, demo.runOn(cpu).chosen]);
    expect(Object.fromEntries(chosen)).toEqual(CHOICES[name]);
  },
);

test('KAON_CPU_DISABLE turns a feature off, with all that builds on it', (context) => {
  const demo = new Demo(context, 'x86_64');
  demo.build(['-Dcpu-dispatch=X86_V2 X86_V3', '-Doptimization=0']);
  const without = (names: string) => demo.runOn('max', { KAON_CPU_DISABLE: names });
  expect(without('').chosen).toBe('X86_V3');
  expect(without('fma3, NEON')).toMatchObject({ chosen: 'X86_V2', stderr: '' });
  expect(without('SSSE3').chosen).toBe('baseline');
  expect(without('all')).toMatchObject({ chosen: 'baseline', stderr: '' });
  expect(without('AVX3')).toMatchObject({ chosen: 'X86_V3', stderr: "KAON_CPU_DISABLE: there is no feature 'AVX3'" });
  expect(without('SSE2').stderr).toBe('KAON_CPU_DISABLE: the baseline still uses SSE2');
});

describe('a CPU below the baseline is told what it lacks', () => {
  test.for([
    ['x86_64', '-Dcpu-baseline=AVX2', 'Nehalem', 'AVX AVX2', 'Haswell'],
    ['x86_64', '-Dc_args=-march=haswell -mbmi2', 'IvyBridge', 'FMA3 AVX2 BMI BMI2 LZCNT MOVBE', 'Haswell'],
    ['aarch64', '-Dc_args=-mcpu=a64fx', 'cortex-a53', 'ASIMDHP SVE', 'a64fx'],
    ['armhf', '-Dc_args=-march=armv8-a+simd -mfpu=auto', 'cortex-a8', 'ASIMD', 'max'],
    ['ppc64le', '-Dc_args=-mcpu=power10', 'power8', 'VSX3 VSX4', 'power10'],
  ] as const)('%s with %s', ([name, option, oldCpu, lacking, newCpu], context) => {
    const demo = new Demo(context, name);
    demo.build([option, '-Dcpu-dispatch=none', '-Db_lto=true', '-Dc_link_args=-Wl,--gc-sections']);
    const { status, stderr } = demo.runOn(oldCpu);
    expect(stderr.split('\n').at(-1)).toBe(
      `This program was built for CPU features that this machine lacks: ${lacking}`,
    );
    expect(status).toBe(1);
    expect(demo.runOn(newCpu).chosen).toBe('baseline');
  });

  test("by a library that keeps clear of the -march in the compiler's own command", (context) => {
    const demo = new Demo(context, 'x86_64');
    const output = demo.build(['-Dcpu-dispatch=X86_V3'], { CC: 'x86_64-linux-gnu-gcc -march=haswell' });
    expect(output).toContain('  Baseline   : X86_V3\n');
    expect(demo.runOn('Nehalem')).toMatchObject({ status: 1, stderr: expect.stringContaining('lacks: AVX F16C') });
  });
});

describe("the user's own -march or -mcpu", () => {
  test('raises the baseline', (context) => {
    const demo = new Demo(context, 'x86_64');
    const output = demo.build(['-Dcpu-dispatch=SSE2 X86_V2 X86_V3 NEON VSX'], { CFLAGS: '-march=nehalem' });
    expect(output.slice(output.lastIndexOf('CPU targets')).trimEnd()).toBe(
      [
        'CPU targets',
        '  Baseline   : X86_V2',
        '  Dispatched : X86_V3',
        '  Skipped    : X86_V2 (in the baseline, by the compiler arguments)',
        '  Skipped    : SSE2 (in the baseline)',
        '  Skipped    : NEON VSX (not a feature of x86_64)',
      ].join('\n'),
    );
    expect(demo.runOn('Haswell').chosen).toBe('X86_V3');
  });

  test.for([
    ['-march=armv8-a+crypto', '-march=armv8.2-a+crypto+dotprod', '-march=armv8.2-a+crypto+sve+fp16'],
    ['-march=armv8.3-a+nofp16', '-march=armv8.3-a+dotprod+nofp16', '-march=armv8.3-a+sve+fp16'],
    ['-mcpu=cortex-a76+crypto', undefined, '-mcpu=cortex-a76+crypto+sve+fp16'],
  ] as const)('%s is merged with the targets', ([flag, dotProduct, sve], context) => {
    const demo = new Demo(context, 'aarch64');
    expect(demo.build([`-Dc_args=${flag}`, '-Dcpu-dispatch=ASIMDDP SVE', '-Dwerror=true'])).not.toContain('WARNING');
    expect([demo.lastSelector('ASIMDDP'), demo.lastSelector('SVE')]).toEqual([dotProduct, sve]);
    expect(demo.runOn('max').chosen).toBe('SVE');
  });

  test('is reported where it cannot be merged', (context) => {
    const demo = new Demo(context, 'aarch64');
    expect(demo.build(['-Dc_args=-mcpu=cortex-a53', '-Dcpu-dispatch=ASIMDDP'])).toContain(
      'WARNING: the CPU target ASIMDDP cannot be merged with -mcpu=cortex-a53, so it is built with -march=armv8.2-a+dotprod',
    );
    expect(demo.runOn('neoverse-n1').chosen).toBe('ASIMDDP');
  });

  test('is an error where it turns the baseline off', (context) => {
    const demo = new Demo(context, 'aarch64');
    expect(() => demo.configure(['-Dc_args=-march=armv8-a+nosimd', '-Dcpu-dispatch=none'])).toThrow(
      'the baseline ASIMD cannot be built: -march=armv8-a+nosimd turns off what it needs',
    );
  });

  test('is seen wherever it is given, and the last one counts', (context) => {
    const demo = new Demo(context, 'aarch64');
    const call = (header: string, keywords: string) =>
      `features.multi_targets('${header}', 'empty.c', dispatch: features.select('ASIMDDP'), ${keywords})`;
    demo.write({
      'empty.c': '',
      'meson.build': [
        "project('p', 'c')",
        "add_global_arguments('-march=armv8-a+aes', language: 'c')",
        "add_project_arguments('-march=armv8-a+crc', language: 'c')",
        "features = import('features')",
        call('project.h', ''),
        call('dependency.h', "dependencies: declare_dependency(compile_args: '-march=armv8-a+sha2')"),
        call('target.h', "c_args: '-march=armv8.4-a'"),
        call('override.h', "override_options: ['c_args=-O1 -march=armv8-a+rng']"),
      ].join('\n'),
    });
    demo.configure();
    expect(
      ['project', 'dependency', 'target', 'override'].map((name) => demo.lastSelector('ASIMDDP', `${name}.h`)),
    ).toEqual([
      '-march=armv8.2-a+aes+dotprod',
      '-march=armv8.2-a+sha2+dotprod',
      '-march=armv8.4-a',
      '-march=armv8.2-a+rng+dotprod',
    ]);
  });
});

test("'native' is refused in a cross build", (context) => {
  expect(() => new Demo(context, 'aarch64').build(['-Dcpu-baseline=native'])).toThrow('which a cross build is not for');
});
