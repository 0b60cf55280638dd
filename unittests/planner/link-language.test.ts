import { expect, test } from 'vitest';
import { planBuild } from '../../src/planner/plan.js';
import { configureBox } from '../support/configure.js';
import { Sandbox } from '../support/sandbox.js';

test("link_language: 'c' keeps the C++ library out of a target, and out of its users", () => {
  const box = new Sandbox({
    'meson.build': `project('p', 'c', 'cpp')
      executable('direct', 'a.c', 'b.cpp', link_language: 'c')
      executable('user', 'a.c', link_with: static_library('as-c', 'b.cpp', link_language: 'c'))
      executable('usual', 'a.c', link_with: static_library('plain', 'b.cpp'))`,
    'a.c': '',
    'b.cpp': '',
  });
  const { actions } = planBuild(configureBox(box).graph!, []);
  const link = (name: string) =>
    actions
      .find(({ outputs }) => outputs[0] === name)!
      .commands.flatMap(({ argv }) => argv.flat())
      .join(' ');
  expect(link('direct')).not.toContain('c++');
  expect(link('user')).not.toContain('c++');
  expect(link('usual')).toContain('c++');
});
