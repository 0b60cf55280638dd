import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { serve, status } from '../support/http-server.js';
import { diff, library, sha256, WrapProject } from './project.js';

async function database() {
  const box = new WrapProject();
  const server = await serve({ '/v2/releases.json': status(301, '/releases') });
  const { url, routes } = server;
  const versions: string[] = [];
  const publish = (version: string) => {
    versions.unshift(version);
    const archive = (routes[`/${version}`] = box.archive({ 'meson.build': library(version) }));
    const source = `source_url = ${url}/${version}\nsource_filename = ${version}.tgz\nsource_hash = ${sha256(archive)}`;
    routes[`/v2/lib_${version}/lib.wrap`] = `[wrap-file]\n${source}\nwrapdb_version = ${version}\n`;
    routes['/releases'] = JSON.stringify({
      lib: { versions, dependency_names: ['gadget-2.0'], program_names: ['gadgetc'] },
      other: { versions: ['1-1'] },
      '../escape': { versions: ['1-1'] },
    });
  };
  publish('1.0-1');
  return { box, publish, env: { KAON_WRAPDB_URL: url }, ...server };
}

test('the address comes from a flag, the environment or the configuration', async () => {
  const { box, url, env, routes } = await database();
  expect(await box.ends(1, 'wrap list')).toMatch(/no WrapDB address.*--wrapdb.*KAON_WRAPDB_URL.*config.ini/s);
  fs.outputFileSync(`${box.root}/.config/kaon/config.ini`, `[wrapdb]\nurl = ${url}/v2/`);
  expect(await box.ends(0, 'wrap list')).toBe('lib\nother');
  routes['/page/v2/releases.json'] = '<html>';
  expect(await box.ends(1, 'wrap list', { KAON_WRAPDB_URL: `${url}/page` })).toContain('not a WrapDB');
  expect(await box.ends(1, `wrap list --wrapdb ${url}/none`, env)).toContain('status 404');
});

test('wraps are found, installed and updated', async () => {
  const { box, env, publish, routes } = await database();
  const wrap = (words: string, status = 0) => box.ends(status, `wrap ${words}`, env);
  expect(await wrap('search LI')).toBe('lib');
  expect(await wrap('search gadget')).toBe(
    'Dependency gadget-2.0 found in wrap lib\nProgram gadgetc found in wrap lib',
  );
  expect(await wrap('install gadget-2.0', 1)).toContain("the wrap 'lib' provides that dependency");
  routes['/v2/other_1-1/other.wrap'] = '<html>';
  expect(await wrap('install other lib', 1)).toMatch(/is not a wrap.*Installed lib 1.0-1/s);
  expect(box.names()).toEqual(['lib.wrap']);
  expect(await wrap('install lib', 1)).toContain('exists already');
  expect(await box.configures()).toContain('Message: 1.0-1');

  publish('1.1-1');
  expect(await wrap('info lib')).toContain('Available versions of lib:\n  1.1-1\n  1.0-1');
  expect(await wrap('status')).toBe('lib: 1.0-1 is installed, 1.1-1 is available');
  expect(await wrap('update')).toBe('lib: updated to 1.1-1');
  expect(await box.configures()).toContain('Message: 1.1-1');

  publish('1.1-2');
  fs.appendFileSync(box.path('lib.wrap'), '# mine\n');
  expect(await wrap('update lib', 1)).toContain('has been edited');
  await wrap('update --force');
  expect(await wrap('status')).toBe('lib: up to date (1.1-2)');
});

test('check passes a sound wrap, and names each fault of another', async () => {
  const box = new WrapProject();
  const archive = box.archive({ 'lib.c': 'int x;', 'meson.build': library('one') });
  const { url } = await serve({ '/lib': archive, '/other': 'other' });
  const provide = '[provide]\ndependency_names = Lib-1\nold = old_dep\nprogram_names = libc';
  box.wrap(`${url}/lib`, archive, `patch_directory = lib\n${provide}`);
  box.write({
    'subprojects/packagefiles/lib/meson.build': "project('lib')\nold_dep = declare_dependency()\nsubdir('src')",
    'subprojects/packagefiles/lib/src/meson.build':
      "meson.override_dependency('lib-1', old_dep)\nmeson.override_find_program('libc', find_program('sh'))",
    'subprojects/packagefiles/lib/config.h.in': '',
  });
  expect(await box.ends(0, 'wrap check')).toMatch(/WARNING: the wrap adds 'config.h.in'.*lib: passes/s);
  expect(box.names()).toEqual(['lib.wrap', 'packagefiles']);

  box.write({
    'subprojects/packagefiles/bad/lib.c': 'int y;',
    'subprojects/packagefiles/bad/new.c': '',
    'subprojects/packagefiles/a.diff': diff('one', 'two'),
  });
  box.wrap(
    `${url}/lib`,
    archive,
    `directory = lib\npatch_directory = bad\ndiff_files = a.diff\npatch_dir = x\n${provide}`,
  );
  fs.moveSync(box.path('lib.wrap'), box.path('Lib.wrap'));
  expect((await box.ends(1, 'wrap check subprojects/Lib.wrap')).match(/(?<=ERROR: ).*/g)).toEqual([
    "the name 'Lib' must have only lower-case letters, digits, '.', '_' and '-'",
    "[wrap-file] has no key 'patch_dir'",
    "the wrap changes upstream's 'lib.c'",
    "the wrap adds 'new.c', which is not a build file",
    "[provide] has the dependency 'lib-1', which no build file overrides",
    "[provide] takes 'old' from 'old_dep', which no build file sets",
    "[provide] has the program 'libc', which no build file overrides",
    "'Lib' does not pass",
  ]);

  box.wrap(`${url}/lib`, archive, `source_fallback_url = ${url}/other`);
  box.write({ 'subprojects/packagecache/lib.tgz': archive });
  expect(await box.ends(1, 'wrap check lib')).toContain('/other has the wrong hash');
});
