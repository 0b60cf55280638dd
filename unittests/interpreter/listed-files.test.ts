import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

const NAMES = ['a.c', 'b.c', 'c.c', 'd.c'];

test.for([
  ["files('folder.c')", "'folder.c' is a folder"],
  ["files('broken.c')", "the file 'broken.c' does not exist"],
  ["run_command('rm', 'a.c', check: true)\nfiles('a.c')", "the file 'a.c' does not exist"],
  ["run_command('touch', 'new.c', check: true)\nfiles('new.c', 'link.c')\nerror('both found')", 'both found'],
])('in a folder that has been listed, %j gives: %s', ([code, message]) => {
  const sandbox = new Sandbox({
    ...Object.fromEntries([...NAMES, 'folder.c/inner'].map((name) => [name, ''])),
    'meson.build': `project('p')\nfiles('${NAMES.join("', '")}')\n${code}\n`,
  });
  fs.symlinkSync('nowhere', join(sandbox.sourceDir, 'broken.c'));
  fs.symlinkSync('b.c', join(sandbox.sourceDir, 'link.c'));
  expect(sandbox.kaon(['setup', 'build', 'src']).output).toContain(message);
});
