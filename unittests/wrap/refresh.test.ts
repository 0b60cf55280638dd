import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { commitAll } from '../support/git.js';
import { cut, gitBackend, serve } from '../support/http-server.js';
import { needsTools } from '../support/tools.js';
import { diff, library, WrapProject } from './project.js';

const SETTLED = ['lib', 'lib.wrap', 'packagecache'];

async function fetched(more = '', files: Record<string, string> = {}) {
  const box = new WrapProject();
  const [one, two] = ['one', 'two'].map((text) =>
    box.archive({ 'meson.build': library(text), 'same.h': '', [text]: '' }),
  );
  const server = await serve({ '/one': one!, '/two': two! });
  box.write(files);
  box.wrap(`${server.url}/one`, one!, more);
  await box.configures();
  return { box, one: one!, two: two!, ...server };
}

test("an edited wrap refreshes its tree, and keeps the user's own files and the dates of the unchanged", async () => {
  const { box, two, url } = await fetched();
  box.write({ 'subprojects/lib/notes/mine.txt': 'mine' });
  fs.utimesSync(box.path('lib/same.h'), 1000, 1000);
  box.wrap(`${url}/two`, two);
  expect(await box.configures()).toContain('Message: two');
  expect(fs.readdirSync(box.path('lib'))).toEqual(['.kaon-wrap.json', 'meson.build', 'notes', 'same.h', 'two']);
  expect(fs.statSync(box.path('lib/same.h')).mtimeMs).toBe(1_000_000);
  expect(await box.configures()).not.toContain('Refreshing');
  expect(await box.ends(1, 'subprojects purge --confirm')).toContain('added: notes/mine.txt');
  expect(box.read(box.path('lib/notes/mine.txt'))).toBe('mine');
});

test('a build notices an edited diff, and a file that is new in the overlay', async () => {
  const { box } = await fetched('patch_directory = lib\ndiff_files = a.diff', {
    'subprojects/packagefiles/a.diff': diff('one', 'patched'),
    'subprojects/packagefiles/lib/extra': '',
  });
  box.write({ 'subprojects/packagefiles/a.diff': diff('one', 'again') });
  expect(await box.ends(0, 'compile -C ../build')).toContain('Message: again');
  box.write({ 'subprojects/packagefiles/lib/new': 'new' });
  await box.ends(0, 'compile -C ../build');
  expect(box.read(box.path('lib/new'))).toBe('new');
  expect(await box.ends(0, 'compile -C ../build')).toContain('no work to do');
});

test('local edits stop a refresh, even of an optional subproject, until they are a diff or are set aside', async () => {
  const { box, one, two, url } = await fetched('', {
    'meson.build': "project('p')\nsubproject('lib', required: false)",
  });
  box.write({ 'subprojects/lib/meson.build': library('mine'), 'subprojects/lib/two': 'mine' });
  expect(await box.configures()).toContain('Message: mine');
  box.wrap(`${url}/two`, two);
  expect(await box.configures(1)).toMatch(/would lose local edits.*edited: meson.build.*added: two/s);

  box.write({ 'subprojects/packagefiles/a.diff': diff('one', 'mine') });
  fs.removeSync(box.path('packagecache'));
  box.wrap(`${url}/one`, one, 'diff_files = a.diff');
  expect(await box.configures()).toMatch(/Refreshing.*Message: mine/s);

  box.wrap(`${url}/two`, two);
  await box.ends(1, 'subprojects update');
  await box.ends(0, 'subprojects update --reset');
  expect(box.read(box.path('lib/meson.build'))).toBe(library('two'));
  expect(box.read(box.path('packagecache/set-aside/lib.1/two'))).toBe('mine');
});

test('a wrong hash, a cut download or a failed diff leaves the earlier tree whole', async () => {
  const { box, one, two, url, routes } = await fetched();
  const snapshot = () => box.must(['sh', '-c', 'ls -lA --full-time && cat .kaon* *'], { cwd: box.path('lib') });
  const before = snapshot();
  routes['/cut'] = cut(two);
  box.write({ 'subprojects/packagefiles/a.diff': diff('other', 'text') });
  for (const [path, archive, more, cause] of [
    ['one', two, '', /'lib'.*wrong hash/],
    ['cut', two, '', /'lib'.*was cut/],
    ['one', one, 'diff_files = a.diff', /'a.diff' to 'lib': it does not apply/],
  ] as const) {
    box.wrap(`${url}/${path}`, archive, more);
    expect(await box.configures(1)).toMatch(cause);
    expect([snapshot(), box.names()]).toEqual([before, [...SETTLED, 'packagefiles']]);
  }
});

test.each(['SIGINT', 'SIGKILL'] as const)(
  'after %s the earlier tree is whole, and the next run cleans up',
  async (signal) => {
    const { box, two, url, routes } = await fetched();
    box.wrap(`${url}/two`, two);
    const child = box.start(['subprojects', 'update']);
    routes['/two'] = () => void child.kill(signal);
    expect((await child).signal).toBe(signal);
    expect(box.read(box.path('lib/meson.build'))).toBe(library('one'));

    // As if it had been stopped between its two moves.
    box.write({ 'subprojects/lib/mine': 'mine' });
    fs.moveSync(box.path('lib'), box.path('.kaon-lib.partial/earlier'));
    routes['/two'] = two;
    expect(await box.configures()).toContain('Message: two');
    expect([box.names(), box.read(box.path('lib/mine'))]).toEqual([SETTLED, 'mine']);
  },
);

test('two runs at once fetch a wrap once', async () => {
  const box = new WrapProject();
  const archive = box.archive({ 'meson.build': library('one') });
  let second: Promise<unknown> | undefined;
  const { url, requests } = await serve({
    '/one': (_, response) => {
      const child = box.start(['setup', '../other']);
      child.stdout.on('data', (text) => String(text).includes('Waiting for process') && response.end(archive));
      second = child;
    },
  });
  box.wrap(`${url}/one`, archive);
  await box.configures();
  expect(await second).toMatchObject({ exitCode: 0 });
  expect([requests, box.names()]).toEqual([['/one'], SETTLED]);
});

test('purge removes what kaon fetched, older versions too, and nothing else', async () => {
  const { box, url, routes } = await fetched();
  routes['/next'] = box.archive({ 'meson.build': library('next') }, 'lib-2');
  fs.removeSync(box.path('packagecache/lib.tgz'));
  box.wrap(`${url}/next`, routes['/next'], 'directory = lib-2');
  box.write({
    'subprojects/own.wrap': '[wrap-file]\nsource_filename = own.tgz',
    'subprojects/own/meson.build': '',
    'subprojects/packagecache/mine': '',
  });
  expect(await box.ends(0, 'subprojects update')).toMatch(/lib: fetched\nown: left alone/);
  expect(await box.ends(0, 'subprojects foreach --filter l* ls -A')).toBe('lib:\n.kaon-wrap.json\nmeson.build');
  expect(await box.ends(1, 'subprojects foreach test -e .kaon-wrap.json')).toContain('Failed: own');
  expect(await box.ends(0, 'subprojects purge')).toContain('Would remove');
  expect(box.names()).toContain('lib-2');
  await box.ends(0, 'subprojects purge --confirm --include-cache');
  expect(box.names()).toEqual(['lib.wrap', 'own', 'own.wrap', 'packagecache']);
  expect(fs.readdirSync(box.path('packagecache'))).toEqual(['mine']);
  expect(await box.ends(1, 'subprojects download lob')).toContain("did you mean 'lib'");
  await box.ends(2, 'subprojects download --types zip');
});

test.for(['', 'depth = 1'])("a clone follows its wrap, and keeps the user's commits: %j", async (depth, context) => {
  needsTools(context, 'git');
  const box = new WrapProject();
  const git = (cwd: string, words: string) => box.must(['git', ...words.split(' ')], { cwd });
  const [upstream, clone] = ['src/upstream', box.path('lib')];
  const publish = (text: string) => {
    box.write({ 'upstream/meson.build': library(text) });
    commitAll(box, upstream);
  };
  publish('one');
  git(upstream, 'branch -M trunk');
  git(upstream, 'tag v1');
  const { url, requests } = await serve({ '*': gitBackend(box.sourceDir) });
  const wrap = (revision: string, more = '') =>
    box.write({
      'subprojects/lib.wrap': `[wrap-git]\nurl = ${url}/upstream\nrevision = ${revision}\n${depth}\n${more}`,
    });
  wrap('trunk');
  expect(await box.configures()).toContain('Message: one');
  expect(git(clone, 'status --porcelain')).toBe('');

  publish('two');
  box.write({ 'subprojects/packagefiles/a.diff': diff('one', 'patched') });
  wrap('trunk', 'diff_files = a.diff');
  requests.length = 0;
  expect(await box.configures()).toContain('Message: patched');
  expect(requests).toEqual([]);

  wrap('trunk');
  expect(await box.ends(0, 'subprojects update')).toContain('lib: updated');
  expect(box.read(`${clone}/meson.build`)).toBe(library('two'));
  expect(git(clone, 'status --short --branch')).toBe('## trunk...origin/trunk');
  expect(await box.ends(0, 'subprojects update')).toBe('lib: up to date');

  git(clone, 'checkout -b topic');
  box.write({ 'subprojects/lib/meson.build': library('mine') });
  commitAll(box, clone);
  wrap('v1');
  expect(await box.configures(1)).toContain('edited: meson.build');
  git(clone, 'checkout trunk');
  expect(await box.configures()).toContain('Message: one');
  expect(git(clone, 'show topic:meson.build')).toContain('mine');
  expect(await box.ends(1, 'subprojects purge --confirm')).toContain('commits or stashes');
  git(clone, 'branch -D topic');

  wrap('absent');
  expect(await box.configures(1)).toContain("git fetch failed for 'lib'");
  expect(box.read(`${clone}/meson.build`)).toBe(library('one'));
  await box.ends(0, 'subprojects purge --confirm');
  expect(box.names()).toEqual(['lib.wrap', 'packagefiles']);
});
