import { describe, expect, it } from 'vitest';
import { pointSpan } from '../../src/diagnostics/diagnostic.js';
import { Profiler } from '../../src/runner/profile/profiler.js';
import { Progress } from '../../src/runner/profile/progress.js';
import { Sandbox } from '../support/sandbox.js';

type Slice = { ph: string; tid: number; ts: number; dur: number; cat: string; name: string; args?: object };

const statement = (line: number) => ({ kind: 'statement', span: pointSpan('/s/meson.build', line) }) as const;

describe('setup --profile', () => {
  const slicesOf = (sandbox: Sandbox) =>
    (JSON.parse(sandbox.read('trace.json')) as { traceEvents: Slice[] }).traceEvents.filter(({ ph }) => ph === 'X');

  it('traces phases, files, statements and processes, in slices that nest', () => {
    const sandbox = new Sandbox({
      'meson.build': "project('p', 'c')\nsubdir('a \"b\"')\n",
      'a "b"/meson.build': "\nrun_command('sleep', '0.01', check: true)\n",
    });
    const output = sandbox.setup(['--profile', 'trace.json', '--no-check-cache']);
    expect(output).toMatch(/^ +[\d.]+ +1 {2}a "b"\/meson.build:2 +run_command\('sleep'/m);

    const slices = slicesOf(sandbox);
    expect(slices.map(({ cat, name }) => `${cat} ${name}`)).toEqual(
      expect.arrayContaining([
        ...['phase evaluate', 'parse parse meson.build', 'file a "b"/meson.build'],
        ...['statement a "b"/meson.build:2', 'process sleep', 'process cc'],
      ]),
    );
    for (const [index, { tid, ts, dur, cat }] of slices.entries()) {
      expect(tid === 1).toBe(cat !== 'process');
      const open = slices.slice(0, index).filter((other) => other.tid === tid && other.ts + other.dur > ts);
      expect(open.filter((other) => other.ts > ts || other.ts + other.dur < ts + dur)).toEqual([]);
    }
  });

  it('sets up a configured folder again, and profiles a setup that fails', () => {
    const sandbox = new Sandbox({ 'meson.build': "project('p')\n" });
    sandbox.setup();
    sandbox.write({ 'meson.build': "project('p')\nerror('no')\n" });
    expect(sandbox.kaon(['setup', 'build', 'src', '--profile', 'trace.json']).status).toBe(1);
    expect(slicesOf(sandbox).map(({ name }) => name)).toContain('meson.build');
    expect(sandbox.kaon(['setup', 'build', 'src', '--profile', 'src']).stdout).toContain('not a plain file');
  });
});

it('charges a line for its own time alone', () => {
  let time = 0;
  const profiler = new Profiler(() => time);
  const inner = statement(2);
  profiler.enter(statement(1));
  for (const duration of [0.25, 8]) {
    time += 1;
    profiler.enter(inner);
    time += duration;
    profiler.leave();
  }
  profiler.leave();
  const { lines, activities } = profiler.finish();
  expect(lines.map(({ span, ownMs, runs }) => [span.line, ownMs, runs])).toEqual([
    [2, 8.25, 2],
    [1, 2, 1],
  ]);
  expect(activities.map(({ startMs, endMs }) => endMs - startMs)).toEqual([8, 10.25]);
});

it('shows progress once a setup is long, and while a command blocks it', () => {
  let time = 0;
  const shown: string[] = [];
  const progress = new Progress(
    '/s',
    (text) => shown.push(text),
    () => time,
  );
  progress.enter({ kind: 'file', path: '/s/meson.build' });
  progress.enter(statement(3));
  progress.waiting(['cc'], true);
  progress.waiting(['/bin/sleep'], false);
  progress.resumed();
  time = 5000;
  progress.started();
  progress.waiting(['cc'], true);
  expect(shown).toEqual([
    '[files: 1, processes: 0] meson.build:3, waiting for sleep',
    '',
    '[files: 1, processes: 1] meson.build:3, waiting for cc',
  ]);
});
