import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { isSetUpHere } from '../../src/setup/glance.js';
import { Sandbox } from '../support/sandbox.js';

test('a glance knows a build folder, but not a copy of it or its source', () => {
  const box = new Sandbox({ 'meson.build': "project('p')" });
  box.setup();
  fs.copySync(box.buildDir, `${box.buildDir}2`);
  const folders = [box.buildDir, `${box.buildDir}2`, box.sourceDir];
  expect(folders.map((folder) => isSetUpHere(new NodeHost(), folder))).toEqual([true, false, false]);
});
