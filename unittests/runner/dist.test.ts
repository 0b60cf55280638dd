import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { commitAll } from '../support/git.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const dist = (box: Sandbox, ...args: string[]) => box.kaon(['dist', '-C', 'build', ...args]);

function packed(box: Sandbox, archive: string) {
  const entries = box.must(['tar', 'tf', `build/meson-dist/${archive}`]).split('\n');
  return entries.filter((entry) => !entry.endsWith('/')).map((entry) => entry.replace(/^[^/]*\//, ''));
}

test('packs the last commit in every format, with submodules, scripts and subprojects', (context) => {
  needsTools(context, 'git', 'xz', 'bzip2', 'zip');
  const box = new Sandbox({
    '.gitattributes': 'private export-ignore\n.git* export-ignore',
    '.gitignore': 'subprojects',
    private: '',
    'module/inner': '',
    'stamp.sh': '#!/bin/sh\n$MESONREWRITE --sourcedir="$MESON_PROJECT_DIST_ROOT" kwargs set project / version "$1"',
    'subprojects/s/meson.build': `project('s')\nmeson.add_dist_script('sh', '-c', 'touch "$MESON_PROJECT_DIST_ROOT/mark"')`,
    'meson.build': `project('p', version: run_command('echo', '1.0', check: true).stdout().strip())
subproject('s')
meson.add_dist_script('stamp.sh', meson.project_version())`,
  });
  commitAll(box, 'src/module');
  commitAll(box);
  box.write({ untracked: '' });
  box.setup();

  expect(dist(box, '--no-tests', '--formats=xztar,bztar,gztar,zip').status).toBe(0);
  for (const extension of ['tar.xz', 'tar.bz2', 'tar.gz']) {
    expect(packed(box, `p-1.0.${extension}`)).toEqual(['meson.build', 'module/inner', 'stamp.sh']);
  }
  expect(box.must(['zip', '-sf', 'build/meson-dist/p-1.0.zip'])).toContain('p-1.0/module/inner');
  expect(box.must(['sh', '-c', 'sha256sum -c *.sha256sum'], { cwd: 'build/meson-dist' }).match(/OK/g)).toHaveLength(4);
  const buildFile = box.must(['tar', 'xOf', 'build/meson-dist/p-1.0.tar.gz', 'p-1.0/meson.build']);
  expect(buildFile).toMatch(/^project\('p', version: '1.0'\)\n/);

  expect(box.must(['tar', 'tvf', 'build/meson-dist/p-1.0.tar.gz'])).not.toMatch(/ 19(69|70)-/);
  const sum = box.read('build/meson-dist/p-1.0.tar.gz.sha256sum');
  dist(box, '--no-tests', '--formats=gztar');
  expect(box.read('build/meson-dist/p-1.0.tar.gz.sha256sum')).toBe(sum);
  dist(box, '--no-tests', '--formats=gztar', '--include-subprojects');
  expect(packed(box, 'p-1.0.tar.gz')).toContain('subprojects/s/mark');
});

test('checks the archive with the same options, and refuses what it cannot pack', (context) => {
  needsTools(context, 'git');
  const box = new Sandbox({
    'meson_options.txt': "option('wanted', type: 'string')",
    'meson.build':
      "project('p', version: '2')\ntest('t', find_program('test'), args: ['-e', meson.current_source_dir() / get_option('wanted')])",
  });
  box.setup(['-Dwanted=data']);
  const gzip = (...args: string[]) => dist(box, '--formats=gztar', ...args);
  expect(gzip().output).toContain('packs the last git commit');
  commitAll(box);
  expect(dist(box, '--formats=rar').output).toContain('the formats are xztar, bztar, gztar, zip');

  box.write({ data: '' });
  expect(gzip()).toMatchObject({ status: 1, output: expect.stringContaining('kaon test fails on the distribution') });
  expect(fs.readdirSync(join(box.buildDir, 'meson-dist'))).toEqual([]);

  commitAll(box);
  box.write({ data: 'changed' });
  expect(gzip()).toMatchObject({ status: 1, output: expect.stringContaining('uncommitted changes') });
  expect(gzip('--allow-dirty').status).toBe(0);
  expect(box.kaon(['rewrite', 'target', 'a', 'add', 'b.c']).output).toContain('kaon has only');
});
