import { expect, test } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

// eslint-disable-next-line no-control-regex -- a colour code starts with a control character
const COLOUR = /\x1b\[[\d;]*m/;

test('setup, tests and errors have colour on a terminal only, and not under NO_COLOR', (context) => {
  needsTools(context, 'script');
  const box = new Sandbox({ 'meson.build': "project('p')\nwarning('w')\ntest('t', find_program('true'))\n" });
  for (const args of ['setup --reconfigure build src', 'test --no-rebuild -C build', 'install -C nowhere']) {
    const line = `"$NODE" "$CLI" ${args}`;
    const onTerminal = ['script', '--quiet', '--command', line, '/dev/null'];
    const output = (argv: string[], env = {}) =>
      box.run(argv, { env: { NODE: process.execPath, CLI, TERM: 'xterm', NO_COLOR: '', ...env } }).output;
    expect(output(onTerminal)).toMatch(COLOUR);
    expect(output(onTerminal, { NO_COLOR: '1' })).not.toMatch(COLOUR);
    expect(output(['sh', '-c', line])).not.toMatch(COLOUR);
  }
});
