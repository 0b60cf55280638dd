import { expect, test } from 'vitest';
import { runAttached } from '../../../src/host/processes/attached-process.js';

test.each([
  [['sh', '-c', 'exit 3'], { status: 3 }],
  [['sh', '-c', 'kill -TERM $$'], { status: -15 }],
  [['/no/such/program'], { status: 127, startError: 'no such file or folder' }],
  [['/'], { status: 127, startError: 'permission denied' }],
  [['sh', '\0'], { status: 127, startError: 'an argument or a variable has a NUL character' }],
])('tells how %j ended, and leaves no signal handler', async (argv, ending) => {
  const handlers = process.listenerCount('SIGTERM');
  expect(await runAttached({ argv })).toEqual({ ...ending, stdout: '', stderr: '' });
  expect(process.listenerCount('SIGTERM')).toBe(handlers);
});

test('gives the process only the environment and the folder that are named', async () => {
  const argv = ['/bin/sh', '-c', 'test "$ONE,$HOME,$(pwd)" = 1,,/'];
  expect((await runAttached({ argv, cwd: '/', env: { ONE: '1' } })).status).toBe(0);
});
