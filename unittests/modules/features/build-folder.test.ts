import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { configure } from '../../../src/index.js';
import { Sandbox } from '../../support/sandbox.js';

const PROJECT = {
  'meson.build': `project('p', 'c')
features = import('features')
fast = features.new('FAST', 1, test_code: files('probe.c'))
never = features.new('NEVER', 2, disable: 'too new')
features.multi_targets('kernel.h', 'kernel.c', baseline: [], dispatch: [never, fast]).static_lib('kernel')
`,
  'probe.c': 'int main(void) { return 0; }\n',
  'kernel.c': '#include "kernel.h"\nint kernel;\n',
};

test('an edited probe is tested again, and the header is rewritten only when it changes', () => {
  const box = new Sandbox(PROJECT);
  const written = () => fs.statSync(join(box.buildDir, 'kernel.h')).mtimeMs;
  box.setup();
  box.ninja();
  const first = written();
  box.setup(['--reconfigure']);
  expect(written()).toBe(first);
  expect(box.read('build/kernel.h')).toContain('FAST');

  box.write({ 'probe.c': 'not C\n' });
  box.ninja();
  expect(box.read('build/kernel.h')).not.toContain('FAST');
});

test('the graph has what the closing table has, without the calls of a subproject that failed', () => {
  const { sourceDir, buildDir } = new Sandbox({
    ...PROJECT,
    'meson.build': `${PROJECT['meson.build']}features.select('VX')\nsubproject('broken', required: false)\n`,
    'subprojects/broken/kernel.c': '',
    'subprojects/broken/meson.build': `project('broken', 'c')
import('features').multi_targets('broken.h', 'kernel.c', baseline: [])
import('features').select('VXE')
error('no good')
`,
  });
  expect(configure({ sourceDir, buildDir }).graph?.moduleData['features']).toEqual({
    version: 1,
    multiTargets: [
      {
        header: join(buildDir, 'kernel.h'),
        subproject: '',
        baseline: [],
        dispatched: ['FAST'],
        skipped: [{ target: 'NEVER', reason: 'too new' }],
      },
    ],
    skippedNames: [{ subproject: '', target: 'VX', reason: expect.stringContaining('not a feature of') }],
  });
});

test('the table names only the arguments that a skipped target adds, and breaks long rows', () => {
  const names = Array.from({ length: 9 }, (_, at) => `SWITCHED_OFF_${at}`);
  const box = new Sandbox({
    'kernel.c': '',
    'meson.build': `project('p', 'c')
features = import('features')
targets = [features.new('ODD', 2, args: '-mno-such-thing', implies: features.new('BASE', 1, args: '-DBASE'))]
foreach name : ['${names.join("', '")}']
  targets += features.new(name, 1, disable: 'off')
endforeach
features.multi_targets('kernel.h', 'kernel.c', dispatch: targets)`,
  });
  expect(box.setup().split('\n').slice(-3)).toEqual([
    '  Skipped    : ODD (the compiler does not accept -mno-such-thing)',
    `  Skipped    : ${names.slice(0, 5).join(' ')}`,
    `               ${names.slice(5).join(' ')} (off)`,
  ]);
});
