import { beforeEach, expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { lookUp, pcFile } from './lookup.js';

const options = { pkg_config_path: '@SRC@/pc' };

beforeEach((context) => needsTools(context, 'pkg-config'));

test('libraries become paths, but for those of libc and those that are nowhere', () => {
  const box = new Sandbox({ 'my lib/libboth.so': '', 'my lib/libboth.a': '', 'my lib/exact.o': '' });
  const folder = `${box.sourceDir}/my\\ lib`;
  box.write({
    'pc/whole.pc': pcFile(`Cflags: -I${folder} -DX\nLibs: -L${folder} -lboth -lm -l:exact.o\nLibs.private: -lpthread`),
    'pc/partial.pc': pcFile(`Libs: -L${folder} -lboth -lkaon-nowhere`),
  });
  const { found, report } = lookUp(
    box,
    "dependency('whole')\ndependency('whole', static: true)\ndependency('partial')",
    { options },
  );
  expect(report).toBe('');
  expect(found[0]).toMatchObject({ kind: 'pkgconfig', version: '1.0', compileArgs: ['-I@SRC@/my lib', '-DX'] });
  expect(found.map(({ linkArgs }) => linkArgs)).toEqual([
    ['@SRC@/my lib/libboth.so', '-lm', '@SRC@/my lib/exact.o'],
    ['@SRC@/my lib/libboth.a', '-lm', '@SRC@/my lib/exact.o', '-lpthread'],
    ['-L@SRC@/my lib', '@SRC@/my lib/libboth.so', '-lkaon-nowhere'],
  ]);
});

test('variables can be read, empty, missing or redefined', () => {
  const box = new Sandbox({ 'pc/vars.pc': `prefix=/p\nshare=\${prefix}/share\nblank=\n${pcFile('')}` });
  const statements = `d = dependency('vars')
    warning(d.get_variable('share'), d.get_variable('share', pkgconfig_define: ['prefix', '/q']),
      [d.get_variable('blank', default_value: 'x'), d.get_variable('absent', default_value: 'x')])`;
  expect(lookUp(box, statements, { options }).report).toBe("/p/share /q/share ['', 'x']");
});

test('a changed .pc file is seen at the next reconfigure', () => {
  const box = new Sandbox({
    'meson.build': "project('p')\nmessage(dependency('moving').version())\n",
    'pc/moving.pc': pcFile('', '1.0'),
  });
  expect(box.setup([], { env: { PKG_CONFIG_PATH: `${box.sourceDir}/pc` } })).toContain('Message: 1.0');
  box.write({ 'pc/moving.pc': pcFile('', '2.0') });
  expect(box.setup(['--reconfigure'])).toContain('Message: 2.0');
});

test('a missing dependency says where kaon looked and how to supply it', () => {
  const box = new Sandbox({ 'pc/old.pc': pcFile(''), 'pc/needy.pc': pcFile('Requires: kaon-absent') });
  const { report } = lookUp(box, "dependency('kaon-absent', 'old', 'needy', version: '>=1.1')", { options });
  expect(report).toContain("the dependency 'kaon-absent' or 'old' or 'needy' was not found");
  expect(report).toContain('pkg-config: there is no usable kaon-absent.pc in @SRC@/pc, its usual folders');
  expect(report).toContain("pkg-config: it has version 1.0, and '>=1.1' is needed");
  expect(report).toMatch(/needy.pc cannot be used: .*kaon-absent/);
  expect(report).toContain('\ncmake: ');
  expect(report).toContain('subprojects/kaon-absent.wrap');
});

test('a cross build uses only the pkg-config and the sysroot of its cross file', () => {
  const box = new Sandbox({ 'root/usr/lib/pkgconfig/far.pc': pcFile('Cflags: -I/usr/include/far') });
  const machine = "[host_machine]\nsystem = 'linux'\ncpu_family = 'aarch64'\ncpu = 'aarch64'\nendian = 'little'\n";
  const root = `${box.sourceDir}/root`;
  box.write({
    'bare.ini': machine,
    'full.ini': `${machine}[binaries]\npkg-config = 'pkg-config'\n[properties]\nsys_root = '${root}'\npkg_config_libdir = '${root}/usr/lib/pkgconfig'\n`,
  });
  const bare = lookUp(box, "dependency('zlib')", { crossFiles: ['bare.ini'], languages: '[]' });
  expect(bare.report).toContain("pkg-config: the cross file has no 'pkg-config' in [binaries]");
  const statements = "dependency('far')\ndependency('zlib', required: false)\ndependency('zlib', native: true)";
  expect(lookUp(box, statements, { crossFiles: ['full.ini'], languages: '[]' }).found).toMatchObject([
    { compileArgs: ['-I@SRC@/root/usr/include/far'] },
    { found: false },
    { name: 'zlib', found: true },
  ]);
});

test.for([
  [{}, 'pkgconfig'],
  [{ wrap_mode: 'forcefallback' }, 'internal'],
  [{ force_fallback_for: 'both' }, 'internal'],
  [{ force_fallback_for: 'both', wrap_mode: 'nofallback' }, 'internal'],
] as const)('with %o, what both the system and a subproject have is %s', ([mode, kind]) => {
  const box = new Sandbox({
    'pc/both.pc': pcFile(''),
    'subprojects/both/meson.build': "project('both')\nmeson.override_dependency('both', declare_dependency())\n",
  });
  const setup = { options: { ...options, ...mode }, languages: '[]' };
  expect(lookUp(box, "warning(dependency('both').type_name())", setup).report).toBe(kind);
});

test('nofallback names itself as the reason', () => {
  const box = new Sandbox({ 'subprojects/kaon-sub/meson.build': "project('sub')\n" });
  const { report } = lookUp(box, "dependency('kaon-sub')", { options: { wrap_mode: 'nofallback' }, languages: '[]' });
  expect(report).toContain("the subproject 'kaon-sub' is not used, because of --wrap-mode=nofallback");
});
