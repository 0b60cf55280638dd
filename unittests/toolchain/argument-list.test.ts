import { expect, test } from 'vitest';
import { ArgumentList } from '../../src/toolchain/argument-list.js';
import { compilerOf } from './compilers.js';

function listOf(...batches: string[]) {
  return batches.reduce((list, batch) => list.add(batch.split(' ')), new ArgumentList(compilerOf()));
}

test.each([
  [['-Ia -Ib -O2', '-Ic -Ia'], '-Ic -Ia -Ib -O2'],
  [['-DX -UX -DY', '-DX'], '-UX -DY -DX'],
  [['-D X -D Y -I a'], '-D X -D Y -I a'],
  [['-pthread -O1 -fopenmp', '-O1 -pthread -fopenmp'], '-pthread -O1 -fopenmp -O1'],
  [['-isystem/a -isystem/b', '-isystem/a'], '-isystem/b -isystem/a'],
  [['-isystem/usr/include/ -isystem /usr/include -isystem /opt -I/usr/include'], '-I/usr/include -isystem /opt'],
])('compile arguments %j become %s', (batches, expected) => {
  expect(listOf(...batches).toCompileArgs()).toEqual(expected.split(' '));
});

test('libraries appear once, in a group when there are several', () => {
  expect(listOf('-s -lm', '-lm').toLinkArgs()).toEqual(['-s', '-lm']);
  expect(listOf('-s a.a -Wl,-soname,x.so libb.so.1', '-lz a.a libb.so.1 -g').toLinkArgs().join(' ')).toBe(
    '-s -Wl,--start-group a.a -Wl,-soname,x.so libb.so.1 -lz -Wl,--end-group -g',
  );
});

test("a dependency's folders stay beside its libraries", () => {
  const list = listOf('-Lfirst -lm -la').addKeepingLibraries(['-Ldep', '-la', '-lm', '-pthread']);
  expect(list.toCompileArgs().join(' ')).toBe('-Lfirst -lm -la -pthread -Ldep -la');
});

test("NASM's arguments stay as given", () => {
  const list = new ArgumentList(compilerOf({ id: 'nasm', language: 'nasm' })).add(['-DX', '-Ia']).add(['-Ib', '-DX']);
  expect(list.toCompileArgs()).toEqual(['-DX', '-Ia', '-Ib', '-DX']);
});
