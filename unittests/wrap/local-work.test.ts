import fs from 'fs-extra';
import { expect, test, type TestContext } from 'vitest';
import { commitAll } from '../support/git.js';
import { needsTools } from '../support/tools.js';
import { library, WrapProject } from './project.js';

const SETTINGS = ['user.name=Test', 'user.email=test@example.com', 'protocol.file.allow=always'];
const LOCAL_SUBMODULES = { GIT_ALLOW_PROTOCOL: 'file' };
const UNPUBLISHED = 'commits or stashes that are not upstream';

/** Upstream has a submodule, and a tag that is on no branch. */
function withUpstream(context: TestContext) {
  needsTools(context, 'git');
  const box = new WrapProject();
  const git = (cwd: string, ...commands: string[]) =>
    commands
      .map((words) => box.must(['git', ...SETTINGS.flatMap((each) => ['-c', each]), ...words.split(' ')], { cwd }))
      .join('');
  box.write({ 'upstream/meson.build': library('one'), 'inner/file': '' });
  for (const cwd of ['src/inner', 'src/upstream']) commitAll(box, cwd);
  git('src/upstream', 'branch -M trunk', `submodule add ${box.sourceDir}/inner deps/inner`, 'commit -m inner');
  git('src/upstream', 'checkout --detach', 'commit --allow-empty -m aside', 'tag -am aside aside', 'checkout trunk');
  const wrap = (revision: string, more = '') =>
    box.write({
      'subprojects/lib.wrap': `[wrap-git]\nurl = file://${box.sourceDir}/upstream\nrevision = ${revision}\n${more}`,
    });
  return { box, git, wrap, clone: box.path('lib') };
}

test('purge spares whatever only the clone holds, and not the tags of upstream', async (context) => {
  const { box, git, wrap, clone } = withUpstream(context);
  wrap('trunk', 'clone-recursive = true');
  await box.ends(0, 'subprojects download', LOCAL_SUBMODULES);
  const refusal = () => box.ends(1, 'subprojects purge --confirm');
  for (const [cwd, name] of [
    [clone, 'refs/tags/mine'],
    [clone, 'refs/notes/mine'],
    [`${clone}/deps/inner`, 'refs/tags/mine'],
  ] as const) {
    git(cwd, `update-ref ${name} ${git(cwd, 'commit-tree -p HEAD -m mine HEAD^{tree}')}`);
    expect(await refusal()).toContain(UNPUBLISHED);
    git(cwd, `update-ref -d ${name}`);
  }
  box.write({ 'subprojects/lib/meson.build': library('mine') });
  git(clone, 'stash');
  expect(await refusal()).toContain(UNPUBLISHED);
  git(clone, 'stash drop', `worktree add --detach ${box.root}/other`);
  expect(await refusal()).toContain('other work trees');
  git(clone, `worktree remove --force ${box.root}/other`);
  await box.ends(0, 'subprojects purge --confirm');
  expect(box.names()).toEqual(['lib.wrap']);
});

test("a refresh neither strands the user's commit nor takes it for upstream's", async (context) => {
  const { box, git, wrap, clone } = withUpstream(context);
  box.write({ 'subprojects/packagefiles/lib/.git': 'gitdir: elsewhere' });
  wrap('aside', 'patch_directory = lib');
  await box.ends(0, 'subprojects download');
  git(clone, 'commit --allow-empty -m mine');
  wrap(git(clone, 'rev-parse HEAD'));
  expect(await box.ends(1, 'subprojects update')).toContain('commits that are on no branch');
  git(clone, 'tag mine');
  await box.ends(0, 'subprojects update');
  expect(await box.ends(1, 'subprojects purge --confirm')).toContain(UNPUBLISHED);
});

test.for(['', 'depth = 1'])(
  'a branch that is named after a commit does not stand in for it: %j',
  async (depth, context) => {
    const { box, git, wrap, clone } = withUpstream(context);
    const pinned = git('src/upstream', 'rev-parse HEAD');
    box.write({ 'upstream/meson.build': library('other') });
    git('src/upstream', 'commit -am other', `branch -M ${pinned}`);
    wrap(pinned, depth);
    await box.ends(0, 'subprojects download');
    expect(box.read(`${clone}/meson.build`)).toBe(library('one'));
  },
);

function withArchive() {
  const box = new WrapProject();
  const publish = (text: string) => {
    const archive = box.archive({ 'meson.build': library(text) });
    box.write({ 'lib.tgz': archive });
    box.wrap(`file://${box.sourceDir}/lib.tgz`, archive);
  };
  publish('one');
  return { box, publish };
}

test("empty folders, names that are not UTF-8 and copies of the tree are the user's too", async () => {
  const { box, publish } = withArchive();
  await box.ends(0, 'subprojects download');
  fs.copySync(box.path('lib'), box.path('backup'));
  fs.ensureDirSync(box.path('lib/mine/empty'));
  const latin = Buffer.concat([Buffer.from(box.path('lib/caf')), Buffer.from([0xe9])]);
  fs.writeFileSync(latin, 'mine');
  publish('two');
  for (const action of ['update', 'purge --confirm']) {
    expect(await box.ends(1, `subprojects ${action}`)).toContain('added: caf');
  }
  fs.unlinkSync(latin);
  await box.ends(0, 'subprojects update');
  expect(fs.readdirSync(box.path('lib/mine'))).toEqual(['empty']);
  await box.ends(0, 'subprojects purge --confirm');
  expect(box.names()).toEqual(['backup', 'lib.wrap', 'packagecache']);
});

test('an unpacked folder in the cache serves a setup, but proves nothing', async () => {
  const { box, publish } = withArchive();
  const message = () => /message\('(.*)'/.exec(box.read(box.path('lib/meson.build')))?.[1];
  box.write({ 'subprojects/packagecache/lib/meson.build': library('unpacked') });
  await box.ends(0, 'subprojects download');
  expect(message()).toBe('unpacked');
  publish('two');
  await box.ends(0, 'subprojects update');
  expect(message()).toBe('two');
  fs.removeSync(box.path('lib'));
  await box.ends(0, 'vendor');
  expect(message()).toBe('two');
});
