import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { layOutNumpyCpu, NUMPY_CPU_HEADER } from '../../../bench/numpy-cpu.js';
import { CLI, Sandbox } from '../../support/sandbox.js';
import { needsNumpy, NUMPY } from './numpy.js';
import { buildFileOf, QUICK_COMPILER, randomGraphs, type FeatureGraph, type Tool } from './random-graphs.js';

const SEED = Number(process.env['FEATURES_SEED'] ?? 11307);
const GRAPHS = 300;

/** Sets up all the graphs as one project, and gives all that the module decided, in a form common to both tools. */
function outcomeOf(graphs: readonly FeatureGraph[], tool: Tool, command: string[]) {
  const parts = graphs.map((graph, at) => buildFileOf(graph, `g${at}`, tool));
  const box = new Sandbox({
    'meson.build': ["project('graphs', 'c')", "features = import('features')", ...parts].join('\n'),
    'kernel.c': '',
    cc: QUICK_COMPILER,
  });
  const output = box.must([...command, 'setup', 'build', 'src'], { env: { CC: join(box.sourceDir, 'cc') } });
  const commands = box.must(['ninja', '-C', 'build', '-t', 'commands']).split('\n');
  const headers = fs.readdirSync(box.buildDir).filter((name) => name.endsWith('.h'));
  return {
    messages: output.split('\n').filter((line) => line.startsWith('Message: ')),
    macros: headers.map((name) => `${name} ${box.read(`build/${name}`).replace(/\/\*.*\*\/|[\s\\]/g, '')}`),
    compiles: commands
      .filter((line) => line.includes(' -c '))
      .map((line) => [/libg\d+\.h_\w+/.exec(line)![0], ...line.match(/-(?:DP_|fx)[^\s']*/g)!].join(' '))
      .sort(),
    linkOrders: commands
      .filter((line) => / libg\d+\.a /.test(line))
      .map((line) => line.match(/libg\d+\.h_\w+/g)!.join(' '))
      .sort(),
  };
}

test(`${GRAPHS} random feature graphs give what NumPy's Meson gives`, { timeout: 600_000 }, (context) => {
  const meson = needsNumpy(context);
  const graphs = randomGraphs(SEED, GRAPHS);
  const expected = outcomeOf(graphs, 'numpy', meson);

  // The sample has to reach every kind of answer.
  expect(expected.messages).toHaveLength(GRAPHS * 14);
  expect(expected.linkOrders.length).toBeGreaterThan(GRAPHS / 4);
  for (const sign of [
    /\[true/,
    /due to/,
    /" is disabled/,
    /is not supp/,
    /Arguments/,
    /test code/,
    /__F/,
    /'undefines' : \['/,
  ])
    expect(expected.messages.filter((line) => sign.test(line)).length, String(sign)).toBeGreaterThan(5);

  const actual = outcomeOf(graphs, 'kaon', [process.execPath, CLI]);
  for (const part of ['messages', 'macros', 'compiles', 'linkOrders'] as const)
    expect(actual[part]).toEqual(expected[part]);
});

test.for(
  [[], ['-Dcpu-baseline=none'], ['-Dcpu-baseline=native'], ['-Dcpu-dispatch=max -X86_V4']].map((args) => ({ args })),
)("NumPy's meson_cpu writes the header that its own Meson writes, with $args", ({ args }, context) => {
  const meson = needsNumpy(context);
  const box = new Sandbox();
  layOutNumpyCpu(NUMPY, box.sourceDir);
  box.must([...meson, 'setup', 'expected', 'src', ...args]);
  box.setup(args);
  expect(box.read(`build/${NUMPY_CPU_HEADER}`)).toBe(box.read(`expected/${NUMPY_CPU_HEADER}`));
  expect(box.read(`build/${NUMPY_CPU_HEADER}`)).toMatch(/#define NPY_WITH_CPU_(BASELINE|DISPATCH) "\w/);
});
