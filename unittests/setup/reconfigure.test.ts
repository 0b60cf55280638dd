import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

const IDLE = 'no work to do';
/** Logs, and the mark that each setup removes at its start. */
const MAY_CHANGE = /^meson-logs\/|^\.ninja_|kaon-complete\.json$/;

function builtProject() {
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c', default_options: 'unity=on')
      configure_file(output: 'values.h', configuration: {'SIZE': meson.get_compiler('c').sizeof('int')})
      configure_file(input: 'word.in', output: 'copied.h', copy: true)
      configure_file(input: 'word.in', output: 'captured.h', command: ['cat', '@INPUT@'], capture: true)
      configure_file(input: 'word.in', output: 'written.h', command: ['cp', '@INPUT@', '@OUTPUT@'])
      made = custom_target(input: 'word.in', output: 'made.h', command: ['cp', '@INPUT@', '@OUTPUT@'])
      lib = library('word', 'word.c', made, install: true)
      import('pkgconfig').generate(lib)
      test('app', executable('app', 'main.c', link_with: lib))`,
    'word.in': '#define WORD 0\n',
    'word.c': `${['values', 'copied', 'captured', 'written', 'made'].map((name) => `#include "${name}.h"\n`).join('')}
      int word(void) { return WORD; }\n`,
    'main.c': 'int word(void);\nint main(void) { return word(); }\n',
  });
  sandbox.setup();
  sandbox.ninja();
  return sandbox;
}

/** The inode and date of each file. A date that has been put back may be off by a microsecond. */
function identities({ buildDir }: Sandbox) {
  const names = fs.readdirSync(buildDir, { recursive: true, encoding: 'utf8' });
  const files = names.map((name) => [name, fs.lstatSync(join(buildDir, name))] as const);
  return Object.fromEntries(
    files
      .filter(([name, status]) => !status.isDirectory() && !MAY_CHANGE.test(name))
      .map(([name, { ino, mtimeMs }]) => [name, { ino, mtimeMs }]),
  );
}

function unchanged(earlier: ReturnType<typeof identities>) {
  return Object.fromEntries(
    Object.entries(earlier).map(([name, { ino, mtimeMs }]) => [
      name,
      { ino, mtimeMs: expect.closeTo(mtimeMs, 2) as unknown },
    ]),
  );
}

test('a reconfigure that changes nothing rewrites nothing and rebuilds nothing', () => {
  const sandbox = builtProject();
  const before = identities(sandbox);
  expect(Object.keys(before)).toEqual(expect.arrayContaining(['build.ninja', 'written.h', 'meson-private/word.pc']));
  sandbox.setup(['--reconfigure']);
  expect(identities(sandbox)).toEqual(unchanged(before));
  expect(sandbox.ninja()).toContain(IDLE);
  sandbox.ninja('reconfigure');
  expect(sandbox.ninja()).toContain(IDLE);
  expect(identities(sandbox)).toEqual(unchanged(before));

  // Only the date of Ninja's file moves on, past that of the build file.
  fs.utimesSync(join(sandbox.sourceDir, 'meson.build'), new Date(), new Date());
  expect(sandbox.ninja()).toMatch(new RegExp(`Regenerating[^]*${IDLE}`));
  const renewed = { ino: before['build.ninja']!.ino, mtimeMs: expect.any(Number) as unknown };
  expect(identities(sandbox)).toEqual({ ...unchanged(before), 'build.ninja': renewed });
  expect(sandbox.ninja()).not.toContain('Regenerating');
});

test("a command's output gets a new date when it has changed, or is empty", () => {
  const sandbox = new Sandbox({
    'meson.build': `project('p')
      configure_file(input: 'word.in', output: 'word', command: ['cp', '@INPUT@', '@OUTPUT@'])
      configure_file(output: 'stamp', command: ['touch', '@OUTPUT@'])`,
    'word.in': 'one',
  });
  sandbox.setup();
  const outputs = ['word', 'stamp'].map((name) => join(sandbox.buildDir, name));
  for (const path of outputs) fs.utimesSync(path, 1000, 1000);
  sandbox.write({ 'word.in': 'two' });
  sandbox.setup(['--reconfigure']);
  expect(outputs.map((path) => fs.statSync(path).mtimeMs > 1_000_000)).toEqual([true, true]);
});

test('a file dated in the future no longer hides changed settings once it is touched', () => {
  const sandbox = new Sandbox({ 'meson.build': "project('p')\n" });
  const buildFile = join(sandbox.sourceDir, 'meson.build');
  fs.utimesSync(buildFile, new Date(), Date.now() / 1000 + 3600);
  sandbox.setup();
  fs.utimesSync(buildFile, new Date(), new Date());
  sandbox.setup(['--reconfigure']);
  sandbox.kaon(['configure', 'build', '-Dwerror=true']);
  expect(sandbox.ninja()).toContain('Regenerating');
});
