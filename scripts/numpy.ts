// Builds NumPy with its own Meson and with kaon, and compares the two wheels and the outcomes of their tests.

import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { measure, type Sample } from '../bench/measure.js';
import { CACHE_DIR, pythonSource } from './downloads/python-source.js';

const WORK = join(CACHE_DIR, 'numpy-comparison');
const PYTHON = join(WORK, 'venv/bin/python');
const KAON = resolve(import.meta.dirname, '../dist/cli.cjs');
const REQUIREMENTS = ['meson-python', 'cython', 'setuptools', 'pytest', 'pytest-xdist', 'hypothesis'];
const REPORT = `
import json, numpy
from numpy._core._multiarray_umath import __cpu_baseline__, __cpu_dispatch__
blas = numpy.show_config(mode='dicts')['Build Dependencies']['blas']
print(json.dumps({'baseline': __cpu_baseline__, 'dispatch': __cpu_dispatch__, 'blas': [blas['name'], blas['version']]}))`;

interface Outcome {
  readonly build: Sample;
  readonly files: readonly string[];
  readonly report: string;
  /** One line for each test, with how it ended. */
  readonly tests: readonly string[];
}

const ENVIRONMENT = { PATH: `${join(WORK, 'venv/bin')}:${process.env['PATH']}` };

function python(args: readonly string[], env: Record<string, string> = {}, mustSucceed = true): string {
  return execaSync(PYTHON, args, { cwd: WORK, env: { ...ENVIRONMENT, ...env }, reject: mustSucceed, maxBuffer: 1e9 })
    .stdout;
}

function testOutcomes(site: string): string[] {
  const args = ['-m', 'pytest', '-n', 'auto', '-q', '--tb=no', '-m', 'not slow', '-p', 'no:cacheprovider'];
  const junit = join(site, 'junit.xml');
  python(
    [
      ...args,
      `--junit-xml=${junit}`,
      `--rootdir=${site}`,
      '-c',
      '/dev/null',
      '--pyargs',
      'numpy._core',
      'numpy.linalg',
    ],
    { PYTHONPATH: site },
    false,
  );
  const cases = fs
    .readFileSync(junit, 'utf8')
    .matchAll(/<testcase classname="([^"]*)" name="([^"]*)"[^>]*>(?:<(failure|error|skipped))?/g);
  return [...cases].map(([, suite, name, outcome = 'passed']) => `${outcome} ${suite}::${name}`).sort();
}

function buildAndTest(name: string, meson: string | undefined): Outcome {
  const folder = join(WORK, name);
  const [source, site] = [join(folder, 'source'), join(folder, 'site')];
  fs.emptyDirSync(folder);
  fs.copySync(pythonSource('numpy'), source, { dereference: true });
  console.log(`Building with ${name}`);
  const settings = [
    `-Cbuild-dir=${join(folder, 'build')}`,
    '-Csetup-args=-Dblas=openblas',
    '-Csetup-args=-Dlapack=openblas',
  ];
  const pipWheel = [
    PYTHON,
    '-m',
    'pip',
    'wheel',
    '--no-build-isolation',
    '--no-deps',
    ...settings,
    '-w',
    folder,
    source,
  ];
  const build = measure(pipWheel, { ...ENVIRONMENT, MESON: meson });
  if (typeof build === 'string') throw new Error(build);
  const wheel = fs.readdirSync(folder).find((file) => file.endsWith('.whl')) ?? '';
  python(['-m', 'zipfile', '--extract', join(folder, wheel), site]);
  const files = fs.readdirSync(site, { recursive: true, encoding: 'utf8' }).sort();
  console.log(
    `Built in ${build.seconds.toFixed(0)} s, with ${build.cpuSeconds.toFixed(0)} s of CPU; running its tests`,
  );
  const outcome = {
    build,
    files,
    report: python(['-c', REPORT], { PYTHONPATH: site }),
    tests: testOutcomes(site),
  };
  fs.writeJsonSync(join(folder, 'outcome.json'), outcome);
  return outcome;
}

function compare(title: string, expected: readonly string[], actual: readonly string[]): void {
  const [inExpected, inActual] = [new Set(expected), new Set(actual)];
  const differences = [
    ...expected.filter((line) => !inActual.has(line)).map((line) => `  only with Meson: ${line}`),
    ...actual.filter((line) => !inExpected.has(line)).map((line) => `  only with kaon: ${line}`),
  ];
  console.log(
    [
      `${title}: ${expected.length} with Meson, ${actual.length} with kaon, ${differences.length} differences`,
      ...differences.slice(0, 40),
    ].join('\n'),
  );
  if (differences.length > 0 || expected.length === 0) process.exitCode = 1;
}

const { values } = parseArgs({ options: { 'reuse-meson': { type: 'boolean' } } });
if (!fs.existsSync(PYTHON)) execaSync('python3', ['-m', 'venv', join(WORK, 'venv')]);
python(['-m', 'pip', 'install', '--quiet', ...REQUIREMENTS]);

const reference = values['reuse-meson']
  ? (fs.readJsonSync(join(WORK, 'meson/outcome.json')) as Outcome)
  : buildAndTest('meson', undefined);
const own = buildAndTest('kaon', KAON);
compare('Files', reference.files, own.files);
compare(`Report ${own.report}`, [reference.report], [own.report]);
compare('Test outcomes', reference.tests, own.tests);
for (const outcome of ['passed', 'skipped', 'failure', 'error'])
  console.log(`  ${outcome}: ${own.tests.filter((line) => line.startsWith(outcome)).length}`);
const ratio = (field: keyof Sample): string => (own.build[field] / reference.build[field]).toFixed(2);
console.log(`Wheel build, kaon ÷ Meson: ${ratio('seconds')} in time, ${ratio('cpuSeconds')} in CPU time`);
