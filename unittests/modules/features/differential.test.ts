import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { layOutNumpyCpu, NUMPY_CPU_HEADER } from '../../../bench/numpy-cpu.js';
import { CLI, Sandbox } from '../../support/sandbox.js';
import { needsNumpy, NUMPY } from './numpy.js';
import { buildFileOf, QUICK_COMPILER, randomGraphs, type FeatureGraph, type Tool } from './random-graphs.js';

const GRAPHS = 300;
const CHOSEN_SEED = process.env['FEATURES_SEED'];
const USUAL_SEED = 11307;

const NOT_A_DEFINITION = /\/\*.*\*\/|#if .*\n#pragma GCC system_header\n#endif|[\s\\]/g;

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
    macros: headers.sort().map((name) => `${name} ${box.read(`build/${name}`).replace(NOT_A_DEFINITION, '')}`),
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
  const graphs = randomGraphs(Number(CHOSEN_SEED ?? USUAL_SEED), GRAPHS);
  const actual = outcomeOf(graphs, 'kaon', [process.execPath, CLI]);

  // The sample has to reach every kind of answer.
  expect(actual.messages).toHaveLength(GRAPHS * 14);
  expect(actual.linkOrders.length).toBeGreaterThan(GRAPHS / 4);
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
    expect(actual.messages.filter((line) => sign.test(line)).length, String(sign)).toBeGreaterThan(5);

  const expected = outcomeOf(graphs, 'numpy', needsNumpy(context));
  for (const part of ['messages', 'macros', 'compiles', 'linkOrders'] as const)
    expect(actual[part]).toEqual(expected[part]);
});

/** Builds each of NumPy's heavy programs once for each list of arguments, whichever tool asks. */
const REMEMBERING_COMPILER = `#!/bin/sh
for word; do
  case $word in */meson_cpu/*.c | */distutils/checks/*.c) heavy=yes ;; *.exe | -D_FILE_OFFSET_BITS=*) continue ;; esac
  question="$question $word"
done
[ -n "$heavy" ] || exec cc "$@"
answer=$0.$(echo "$question" | sha256sum | cut -c-32)
[ -f "$answer" ] || { cc "$@"; echo $? > "$answer.$$"; mv "$answer.$$" "$answer"; }
exit "$(cat "$answer")"
`;

test("NumPy's meson_cpu writes the header that its own Meson writes", { timeout: 600_000 }, (context) => {
  const meson = needsNumpy(context);
  const box = new Sandbox({ cc: REMEMBERING_COMPILER });
  layOutNumpyCpu(NUMPY, box.sourceDir);
  const headerOf = (command: string[], option: string) => {
    box.must([...command, 'setup', 'build', 'src', option], { env: { CC: join(box.sourceDir, 'cc') } });
    const header = box.read(`build/${NUMPY_CPU_HEADER}`);
    fs.removeSync(box.buildDir);
    return header;
  };
  for (const option of ['baseline=min', 'baseline=none', 'baseline=native', 'dispatch=max -X86_V4']) {
    const header = headerOf([process.execPath, CLI], `-Dcpu-${option}`);
    expect(header, option).toBe(headerOf(meson, `-Dcpu-${option}`));
    expect(header).toMatch(/#define NPY_WITH_CPU_(BASELINE|DISPATCH) "\w/);
  }
});
