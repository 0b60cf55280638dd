import { dirname, join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { REPOSITORY, Sandbox } from '../support/sandbox.js';

const BLOCK = /^(?:<!-- file: (.+) -->\n+)?```(\w*)\n([^]*?)^```$/gm;

const pages = ['README.md', ...fs.readdirSync(join(REPOSITORY, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: fs.readFileSync(join(REPOSITORY, page), 'utf8') }));

/** Each block that starts with `project(`, with all the blocks of its page that name a file. */
const examples = pages.flatMap(({ page, text }) => {
  const blocks = [...text.matchAll(BLOCK)].map(([, file, language, code]) => ({ file, language, code: code! }));
  const files = Object.fromEntries(
    blocks.filter(({ file }) => file && file !== 'meson.build').map(({ file, code }) => [file, code]),
  );
  return blocks
    .filter(
      ({ file = 'meson.build', language, code }) =>
        file === 'meson.build' && language === 'meson' && code.startsWith('project('),
    )
    .map(({ code }) => ({ page, title: code.split('\n')[0], files: { ...files, 'meson.build': code } }));
});

test.each(examples)('$page: $title builds and passes its tests', ({ files }) => {
  const sandbox = new Sandbox(files);
  sandbox.setup();
  sandbox.ninja();
  const { status, output } = sandbox.kaon(['test', '-C', 'build']);
  expect(status, output).toBe(0);
});

test.each(pages)('$page links only to files that exist', ({ page, text }) => {
  const targets = [...text.replace(BLOCK, '').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
    decodeURI(target!),
  );
  expect(targets.filter((target) => !fs.existsSync(join(REPOSITORY, dirname(page), target)))).toEqual([]);
});
