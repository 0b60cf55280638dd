import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

function failure(body: string) {
  const sandbox = new Sandbox({ 'meson.build': `project('p', 'c')\n${body}\n`, 'a.c': '', 'b.cpp': '', 'sub/a.c': '' });
  const { status, output } = sandbox.kaon(['setup', 'build', 'src']);
  expect(status).toBe(1);
  return output.slice(output.search(/^src\/meson.build.*ERROR/m));
}

test('an error shows the place, the line and the fix', () => {
  expect(failure("executable('app', 'a.c',  dependecies: [])")).toContain(
    [
      "src/meson.build:2:26: ERROR: executable() has no keyword argument 'dependecies'",
      "    2 | executable('app', 'a.c',  dependecies: [])",
      '      |                           ^^^^^^^^^^^',
      "      = did you mean 'dependencies'?",
    ].join('\n'),
  );
});

test.for([
  ["executable('app', ['a.c', 'a.cc'])", /:2:26: ERROR: the file 'a.cc' does not exist[^]*did you mean 'a.c'/],
  ["executable('app', 'b.cpp')", /no C\+\+ compiler[^]*add 'cpp'/],
  ["executable('app', 'a.c', install: 'yes')", /'install' must be bool, not str/],
  ["executable('app', 'a.c')\nexecutable('app', 'a.c')", /:3:0: ERROR: this folder already has[^]*meson.build:2/],
  ["executable('liba.a', 'a.c')\nstatic_library('a', 'a.c')", /:3:0: ERROR: two rules make 'liba.a'[^]*meson.build:2/],
  ["executable('all', 'a.c')", /the name 'all' is reserved/],
  ["executable('../app', 'a.c')", /outside its build folder/],
  [
    "shared_library('s', 'a.c', link_with: static_library('l', 'a.c', pic: false))",
    /not position-independent[^]*pic: true/,
  ],
  ["executable('app', 'a.c', link_whole: shared_library('s', 'a.c'))", /not a static library/],
  ["executable('app', 'a.c', link_with: declare_dependency())", /pass it in 'dependencies'/],
  ["shared_library('s', 'a.c', version: '1.x')", /must have the form X.Y.Z/],
  ["static_library('l', 'a.c').extract_objects('sub/a.c')", /'sub\/a.c' is not a source of 'l'/],
  ["executable('app', 'a.c')\nadd_project_arguments('-DX', language: 'c')", /:3:0: ERROR: .*must come before/],
  ["include_directories('nowhere')", /the include folder 'nowhere' does not exist/],
] as const)('%s is refused', ([body, expected]) => {
  expect(failure(body)).toMatch(expected);
});
