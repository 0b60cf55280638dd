import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { editInPlace } from '../../src/host/files/file-copy.js';
import { finalRpath } from '../../src/runner/install/binary.js';
import { editRpath } from '../../src/runner/install/elf-rpath.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

function link(box: Sandbox, compiler: string[]) {
  box.write({ 'f.c': 'int f(void) { return 1; }' });
  box.must([...compiler, '-shared', '-nostdlib', 'src/f.c', '-o', 'f.so', '-Wl,-rpath,/first:/second,-soname,libf.so']);
  return join(box.root, 'f.so');
}

const edit = (path: string, change: (rpath: string) => string) => editInPlace(path, (file) => editRpath(file, change));

test.for([
  ['the native format', ['cc']],
  ['the older kind of entry', ['cc', '-Wl,--disable-new-dtags']],
  ['32 bits, little-endian', ['arm-linux-gnueabihf-gcc']],
  ['64 bits, big-endian', ['s390x-linux-gnu-gcc']],
  ['32 bits, big-endian', ['s390x-linux-gnu-gcc', '-m31']],
] as const)('changes and removes the rpath in %s', ([, compiler], context) => {
  needsTools(context, compiler[0], 'readelf');
  const box = new Sandbox();
  const path = link(box, [...compiler]);
  const entries = () => box.must(['readelf', '-d', path]).match(/^ +0x.*/gm)!;
  const others = entries().filter((entry) => !entry.includes('PATH'));

  edit(path, (rpath) => rpath.replace('/first:/second', '$ORIGIN/x'));
  expect(entries().join()).toContain('path: [$ORIGIN/x]');
  edit(path, () => '');
  expect(entries()).toEqual(others);
});

test('refuses an rpath that does not fit and a cut-off file, and leaves other files alone', () => {
  const box = new Sandbox({ text: 'ELF' });
  const path = link(box, ['cc']);
  const before = fs.readFileSync(path);
  expect(() => edit(path, (rpath) => `${rpath}x`)).toThrow('no room');
  expect(fs.readFileSync(path).equals(before)).toBe(true);
  fs.truncateSync(path, 100);
  expect(() => edit(path, () => '')).toThrow('not a whole ELF file');
  edit(join(box.sourceDir, 'text'), () => '/x');
  expect(box.read('src/text')).toBe('ELF');
});

test("the final rpath drops the build's entries and the padding, and keeps the user's", () => {
  const edits = { buildRpaths: ['$ORIGIN/sub'], installRpaths: ['/a', '/b'], stripCommand: [], strip: false };
  expect(finalRpath('/mine:$ORIGIN/sub:XXXX:/b', edits)).toBe('/a:/b:/mine');
});
