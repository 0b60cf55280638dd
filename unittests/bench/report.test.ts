import { parseXml } from '@rgrove/parse-xml';
import { expect, test } from 'vitest';
import { renderChart } from '../../bench/chart.js';
import { interleave, measure } from '../../bench/measure.js';
import { renderTables } from '../../bench/report.js';
import { noResults, withComparison, type Comparison } from '../../bench/results.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const sample = (seconds: number) => ({ seconds, cpuSeconds: 2 * seconds, peakMegabytes: 10 });

function project(input: string, ...times: number[][]): Comparison {
  const tools = ['kaon cold', 'kaon warm', 'meson', 'muon'];
  return { input, kind: 'project', series: tools.map((tool, at) => ({ tool, samples: times[at]!.map(sample) })) };
}

test('a later run replaces an input, and a tool that fails once has no mean', () => {
  const results = [
    project('a', [9], [9], [9], [9]),
    project('b <&>', [4], [1], [8], []),
    project('a', [1, 7, 0.5], [0.25], [8], [2]),
  ].reduce(withComparison, noResults());
  const tables = renderTables(results);
  expect(tables).toContain('| a | kaon cold | 1.000 | 0.500–7.000 | 2.00 | 10 |');
  expect(tables).toContain('| geometric mean of 2 projects | meson | 8.000 |  | 16.00 | 10 | 0.25 | 0.063 | 0.25 |');
  expect(tables).toContain('| geometric mean of 2 projects | muon | fails |');
  expect(parseXml(renderChart(results)).root?.text).toMatch(/b <&>\s+kaon cold\s+4.00 s\s+kaon warm\s+1.00 s/);
});

test('only a quick first run is left out, and a contender that fails is not run again', () => {
  const series = (name: string, ...outcomes: (number | string)[]) => ({
    name,
    sample: () => (typeof outcomes[0] === 'string' ? (outcomes.shift() as string) : sample(outcomes.shift() as number)),
  });
  expect(interleave([series('quick', 1, 0.2, 0.3), series('slow', 20, 30), series('bad', 1, 'oops')], 2)).toEqual([
    { tool: 'quick', samples: [sample(0.2), sample(0.3)] },
    { tool: 'slow', samples: [sample(20), sample(30)] },
    { tool: 'bad', samples: [], failure: 'oops' },
  ]);
});

test('CPU time includes a process that the command leaves behind', (context) => {
  needsTools(context, 'cc');
  const { root } = new Sandbox();
  // The limit ends the loop once it has used one second of CPU time.
  const orphan = `(sh -c 'ulimit -t 1; while :; do :; done' | cat; touch "${root}/done") &`;
  const sample = measure(['sh', '-c', `(${orphan}); while [ ! -e "${root}/done" ]; do sleep 0.1; done`]);
  expect(sample).toHaveProperty(
    'cpuSeconds',
    expect.toSatisfy((seconds: number) => seconds > 0.9),
  );
});

test('a command gives its figures, or its output when it fails', (context) => {
  needsTools(context, 'cc');
  expect(measure(['sh', '-c', 'echo 1 2 3 >&2'])).toHaveProperty(
    'peakMegabytes',
    expect.toSatisfy((size: number) => size > 0.1),
  );
  expect(measure(['sh', '-c', 'echo "$0" >&2; exit 1', 'a b'])).toBe('a b');
});
