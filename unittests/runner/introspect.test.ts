import { expect, test } from 'vitest';
import { CLI, Sandbox } from '../support/sandbox.js';

function introspect(box: Sandbox, ...args: string[]) {
  return JSON.parse(box.must([process.execPath, CLI, 'introspect', ...args]));
}

test('a build folder is described in the formats of meson-info', () => {
  const box = new Sandbox({
    'f.c': 'int f;',
    'a.h': '',
    'docs/x': '',
    'meson_options.txt': "option('extra', type: 'feature', description: 'More')",
    'subprojects/s/d': '',
    'subprojects/s/meson.build': "project('sub', version: '2')\ninstall_data('d')",
    'meson.build': `project('p "q"', 'c', version: '1.0', license: 'MIT')
subproject('s')
made = custom_target(output: ['g.c', 'g.h'], command: ['touch', '@OUTPUT@'], install: true, install_dir: [false, 'include'])
f = shared_library('f', 'f.c', made, soversion: 1, dependencies: dependency('threads'), install: true)
e = executable('e', 'f.c', link_with: f, install: true, install_dir: 'tools', install_rpath: '/a')
install_headers('a.h', subdir: 'p')
install_subdir('docs', install_dir: get_option('datadir') / 'p', exclude_files: 'x')
test('t', e, args: 'x', env: {'A': 'b'})
run_target('r', command: ['echo', e])`,
  });
  box.setup(['--prefix=/usr', '--libdir=lib']);
  const { sourceDir: src, buildDir: build } = box;
  const all = introspect(box, 'build', '--all');

  const [custom, library, executable, run] = all.targets;
  expect(custom).toMatchObject({ type: 'custom', install_filename: [null, '/usr/include/g.h'] });
  expect(library).toMatchObject({
    type: 'shared library',
    defined_in: `${src}/meson.build`,
    filename: [`${build}/libf.so.1`],
    dependencies: ['threads'],
    install_filename: ['/usr/lib/libf.so.1', '/usr/lib/libf.so'],
    target_sources: [
      { language: 'c', sources: [`${src}/f.c`], generated_sources: [`${build}/g.c`] },
      { parameters: expect.arrayContaining(['-shared']) },
    ],
  });
  expect(library.target_sources[0].parameters).toContain(`-I${src}`);
  expect(run).toMatchObject({ type: 'run', depends: [executable.id] });
  expect(all.tests).toMatchObject([{ cmd: [`${build}/e`, 'x'], env: { A: 'b' }, depends: [executable.id] }]);
  expect(all.install_plan).toMatchObject({
    targets: {
      [`${build}/g.h`]: { destination: '{includedir}/g.h', tag: 'devel' },
      [`${build}/libf.so.1`]: { destination: '{libdir_shared}/libf.so.1', tag: 'runtime', install_rpath: null },
      [`${build}/e`]: { destination: '{prefix}/tools/e', install_rpath: '/a', build_rpaths: ['$ORIGIN/'] },
    },
    headers: { [`${src}/a.h`]: { destination: '{includedir}/p/a.h' } },
    data: { [`${src}/subprojects/s/d`]: { destination: '{datadir}/sub/d', tag: null, subproject: 's' } },
    install_subdirs: { [`${src}/docs`]: { destination: '{datadir}/p/docs', exclude_files: ['x'] } },
  });
  expect(all.installed[`${src}/a.h`]).toBe('/usr/include/p/a.h');
  expect(all.buildoptions).toContainEqual(expect.objectContaining({ name: 'extra', type: 'combo', value: 'auto' }));
  expect(all.dependencies).toMatchObject([{ name: 'threads', link_args: ['-pthread'] }]);
  expect(all.compilers.host.c.default_suffix).toBe('c');
  expect(introspect(box, 'build', '--projectinfo')).toEqual({
    version: '1.0',
    descriptive_name: 'p "q"',
    license: ['MIT'],
    license_files: [],
    subproject_dir: 'subprojects',
    subprojects: [{ name: 's', version: '2', descriptive_name: 'sub' }],
  });
  expect(Object.keys(introspect(box, 'build', '--install-plan', '-f'))).toEqual(['install_plan']);
  expect(box.kaon(['introspect', 'src', '--tests']).output).toContain('is not a build folder');
  expect(box.kaon(['introspect', 'build']).status).toBe(1);
});

test('a project is described without a build folder', () => {
  const box = new Sandbox({
    'sub/meson.build': "dependency('b' + 'c', version: least, fallback: 'x')",
    'meson.build': `project('p')
least = ['>=1']
if not true or 1 < 2 - 3
  subdir('sub')
  d = [dependency('a', required: false)]
endif
custom_target(output: 'o', command: 'true')`,
  });
  const all = introspect(box, 'src/meson.build', '--all');
  expect(all.scan_dependencies).toEqual([
    { name: 'bc', required: true, version: ['>=1'], has_fallback: true, conditional: true },
    { name: 'a', required: false, version: [], has_fallback: false, conditional: true },
  ]);
  expect(all.ast.lines[2].ifs[0].condition).toMatchObject({
    node: 'OrNode',
    lineno: 3,
    left: { node: 'NotNode', right: { node: 'BooleanNode', value: true } },
    right: { node: 'ComparisonNode', ctype: '<', right: { node: 'ArithmeticNode', op: '-' } },
  });
  expect(all.targets).toMatchObject([{ filename: ['o'] }]);
  expect(all.projectinfo).toMatchObject({ descriptive_name: 'p', buildsystem_files: ['meson.build'] });
  expect(box.kaon(['introspect', 'src/meson.build', '--tests']).output).toContain('--tests needs a build folder');
});
