import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { ProcessRequest } from '../../../src/host/host.js';
import { NodeHost } from '../../../src/host/node-host.js';
import { configure } from '../../../src/index.js';
import { Sandbox } from '../../support/sandbox.js';

class RecordingHost extends NodeHost {
  override readonly cpuCount = 8;
  /** For each program that is linked, the rung that it tests. */
  readonly rungs: string[] = [];

  override start(request: ProcessRequest) {
    const rung = request.argv.findLast((word) => word.startsWith('-DRUNG_'));
    if (rung && !request.argv.includes('-c')) this.rungs.push(rung.slice('-DRUNG_'.length));
    return super.start(request);
  }
}

test('the next rungs are started early and once, unless a file that setup writes could change their answer', () => {
  const { sourceDir, buildDir } = new Sandbox({
    'unasked.c': 'int main(void) { return 0; }',
    'meson.build': `project('p', 'c')
features = import('features')
main = 'int main(void) { return 0; }'
late = meson.current_build_dir() / 'late.h'
a = features.new('A', 1)
b = features.new('B', 2, implies: a, args: '-DRUNG_B', test_code: main)
quoted = features.new('Q', 3, implies: b, args: '-DRUNG_Q', test_code: f'#include "@late@"\\n' + main)
forced = features.new('F', 4, implies: b, args: ['-DRUNG_F', '-include', late], test_code: main)
c = features.new('C', 5, implies: b, args: '-DRUNG_C', test_code: main)
changed = features.new('D', 6, implies: b, args: '-DRUNG_D', test_code: main)
features.new('OFF', 7, implies: b, args: '-DRUNG_OFF', test_code: main, disable: 'off')
features.new('U', 8, implies: b, args: '-DRUNG_U', test_code: files('unasked.c'))

assert(features.test(b)[0] and features.test(c)[0])
configure_file(output: 'late.h', configuration: {})
assert(features.test(quoted)[0] and features.test(forced)[0])
assert(not features.test(changed.update(test_code: 'not C'))[0])`,
  });
  const host = new RecordingHost();
  const { graph } = configure({ sourceDir, buildDir, host });
  expect(graph?.buildFiles).toEqual([join(sourceDir, 'meson.build')]);
  expect(host.rungs.join(' ')).toBe('B C D U Q F D');
});
