import { createHash } from 'node:crypto';
import fs from 'fs-extra';
import { describe, expect, test } from 'vitest';
import { NodeHost } from '../../src/host/node-host.js';
import { applyDiff } from '../../src/wrap/diff.js';
import { writeEntries, type Entry } from '../../src/wrap/entries.js';
import { configureBox } from '../support/configure.js';
import { commitAll } from '../support/git.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { diff, library, WrapProject } from './project.js';

const LONG_NAME = `${'long-'.repeat(30)}.txt`;

function project(wrap: string) {
  const box = new Sandbox({
    'meson.build': "project('p')\nsubproject('lib')",
    'subprojects/lib.wrap': wrap,
    'upstream/lib-1/meson.build': "project('lib')\nmessage('upstream')\n",
    [`upstream/lib-1/${LONG_NAME}`]: 'text',
    'upstream/lib-1/run': '#!/bin/sh\n',
  });
  for (const folder of ['packagefiles', 'packagecache']) fs.ensureDirSync(`${box.sourceDir}/subprojects/${folder}`);
  return box;
}

function pack(box: Sandbox, path: string, format = 'gnu') {
  const archive = `${box.sourceDir}/subprojects/${path}`;
  const tool = path.endsWith('.zip') ? ['python3', '-m', 'zipfile', '-c'] : ['tar', `--format=${format}`, '-caf'];
  box.must([...tool, archive, 'lib-1'], { cwd: 'src/upstream' });
  return createHash('sha256').update(fs.readFileSync(archive)).digest('hex');
}

const fileWrap = (name: string, more = '') => `[wrap-file]\ndirectory = lib-1\nsource_filename = ${name}\n${more}`;
const subprojectsOf = (box: Sandbox) => fs.readdirSync(`${box.sourceDir}/subprojects`).sort();
const UNTOUCHED = ['lib.wrap', 'packagecache', 'packagefiles'];

describe('an archive', () => {
  test.for([
    ['a.tar.gz', 'gnu', 'gzip'],
    ['a.tar.xz', 'pax', 'xz'],
    ['a.zip', '', 'python3'],
  ])('is unpacked from %s', ([name, format, tool], context) => {
    needsTools(context, tool!);
    const box = project(fileWrap(name!));
    pack(box, `packagefiles/${name}`, format);
    expect(configureBox(box).messages).toEqual(['upstream']);
    expect(box.read(`src/subprojects/lib-1/${LONG_NAME}`)).toBe('text');
    expect(box.run([`${box.sourceDir}/subprojects/lib-1/run`]).status).toBe(0);
  });

  test.each(['a.tar', 'a.tar.gz'])('that is cut short leaves nothing behind: %s', (name) => {
    const box = project(fileWrap(name));
    pack(box, `packagefiles/${name}`);
    fs.truncateSync(`${box.sourceDir}/subprojects/packagefiles/${name}`, 150);
    expect(configureBox(box).error?.message).toContain('damaged');
    expect(subprojectsOf(box)).toEqual(UNTOUCHED);
  });

  test('gets its overlay and then its diffs, or does not appear', () => {
    const box = project(fileWrap('a.tar', 'patch_directory = lib\ndiff_files = fix.diff'));
    pack(box, 'packagefiles/a.tar');
    box.write({
      'subprojects/packagefiles/lib/meson.build': "project('lib')\nmessage('overlay')\n",
      'subprojects/packagefiles/fix.diff': diff('other', 'fixed'),
    });
    expect(configureBox(box).error?.message).toContain("cannot apply the diff 'fix.diff'");
    expect(subprojectsOf(box)).toEqual(UNTOUCHED);
    box.write({ 'subprojects/packagefiles/fix.diff': diff('overlay', 'fixed') });
    expect(configureBox(box).messages).toEqual(['fixed']);
  });

  test('cannot link to what lies beside its folder', () => {
    const box = project(fileWrap('a.tar'));
    fs.symlinkSync('..', `${box.sourceDir}/upstream/lib-1/up`);
    pack(box, 'packagefiles/a.tar');
    expect(configureBox(box).error?.message).toContain('would leave its folder');
    expect(subprojectsOf(box)).toEqual(UNTOUCHED);
  });

  const file = (path: string): Entry => ({ kind: 'file', path, data: new Uint8Array(), mode: 0o644 });
  const link = (path: string, target: string): Entry => ({ kind: 'symlink', path, target });
  test.each<[string, (root: string) => Entry[]]>([
    ['..', () => [file('a/../../outside')]],
    ['an absolute path', (root) => [file(`${root}/outside`)]],
    ['a link', () => [link('up', '..'), file('up/outside')]],
    ['two links', () => [link('here', '.'), link('up', 'here/..'), file('up/outside')]],
    ['a link that comes back by its name', () => [link('back', '../inside')]],
    ['a hard link', () => [{ kind: 'hardlink', path: 'copy', target: '../src/secret' }]],
  ])('cannot leave its folder by %s', (_, entries) => {
    const { root } = new Sandbox({ secret: 'x' });
    expect(() => writeEntries(new NodeHost(), entries(root), `${root}/inside`)).toThrow('would leave its folder');
    expect(fs.readdirSync(root).sort()).toEqual(['inside', 'src']);
  });
});

describe('a git wrap', () => {
  test('is cloned at its revision, unless downloads are off', (context) => {
    needsTools(context, 'git');
    const box = project('');
    const cwd = 'src/upstream/lib-1';
    commitAll(box, cwd);
    box.must(['git', 'tag', 'v1'], { cwd });
    const first = box.must(['git', 'rev-parse', 'HEAD'], { cwd });
    box.write({ 'upstream/lib-1/meson.build': "project('lib')\nmessage('newer')" });
    commitAll(box, cwd);
    for (const [fields, expected] of [
      ['revision = HEAD', 'newer'],
      ['revision = v1', 'upstream'],
      ['revision = v1\ndepth = 1', 'upstream'],
      [`revision = ${first}\ndepth = 1`, 'upstream'],
    ]) {
      fs.removeSync(`${box.sourceDir}/subprojects/lib`);
      box.write({ 'subprojects/lib.wrap': `[wrap-git]\nurl = file://${box.root}/${cwd}\n${fields}` });
      expect(configureBox(box, { options: { wrap_mode: 'nodownload' } }).error?.message).toContain('nodownload');
      expect(configureBox(box, { options: { wrap_mode: 'default' } }).messages).toEqual([expected]);
    }
  });

  test.each(['url = --version\nrevision = HEAD', 'url = .\nrevision = --help'])('is no option to git: %j', (fields) => {
    expect(configureBox(project(`[wrap-git]\n${fields}`)).error?.message).toContain('not a valid address or revision');
  });
});

test('a redirect leads to the wrap of a subproject', () => {
  const box = project('[wrap-redirect]\nfilename = outer/subprojects/lib.wrap');
  box.write({
    'subprojects/outer/subprojects/lib.wrap': '[wrap-file]\ndirectory = deep',
    'subprojects/outer/subprojects/deep/meson.build': "project('lib')\nmessage('deep')",
  });
  expect(configureBox(box).messages).toEqual(['deep']);
});

test.each([
  ['UTF-16', Buffer.from(`\ufeff${diff('one', 'two').replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['no last line end', diff('one', 'two').trimEnd()],
])('a diff with %s applies, and an empty one does not', (_, text) => {
  const box = new Sandbox({ 'meson.build': library('one'), 'a.diff': text, 'empty.diff': '' });
  applyDiff(new NodeHost(), `${box.sourceDir}/a.diff`, box.sourceDir);
  expect(box.read('src/meson.build')).toBe(library('two'));
  expect(() => applyDiff(new NodeHost(), `${box.sourceDir}/empty.diff`, box.sourceDir)).toThrow('is empty');
});

test('kaon subprojects download follows a redirect into what it has just fetched', async () => {
  const box = new WrapProject();
  const inner = { 'subprojects/lib.wrap': '[wrap-file]\nsource_filename = lib.tgz' };
  box.write({
    'subprojects/lib.wrap': '[wrap-redirect]\nfilename = outer/subprojects/lib.wrap',
    'subprojects/outer.wrap': '[wrap-file]\nsource_filename = outer.tgz\npatch_directory = outer',
    'subprojects/packagefiles/outer.tgz': box.archive(inner, 'outer'),
    'subprojects/packagefiles/outer/subprojects/packagefiles/lib.tgz': box.archive({ 'meson.build': library('one') }),
  });
  expect(await box.ends(0, 'subprojects download')).toMatch(/outer: fetched.*lib: fetched/s);
  expect(box.read(box.path('lib/meson.build'))).toBe(library('one'));
  expect(await box.ends(1, 'subprojects checkout -b x')).toContain("'kaon subprojects checkout' is not supported");
});
