import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test, type TestContext } from 'vitest';
import { commitAll } from '../support/git.js';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needs, needsTools } from '../support/tools.js';

const PACKAGE = {
  'pyproject.toml': `[build-system]
build-backend = 'mesonpy'
requires = ['meson-python']

[project]
name = 'abacus'
dynamic = ['version']`,
  'meson.build': `project('abacus', 'c', version: '0.3')
py = import('python').find_installation(pure: false)
py.install_sources('__init__.py', subdir: 'abacus')
py.extension_module('_beads', 'beads.c', install: true, subdir: 'abacus')
install_subdir('tables', install_dir: py.get_install_dir() / 'abacus')
configure_file(output: 'settings.py', input: '__init__.py', copy: true, install_dir: py.get_install_dir() / 'abacus')
install_data('abacus', install_dir: get_option('bindir'))`,
  '__init__.py': 'from ._beads import count',
  'tables/ten.txt': '10',
  abacus: '#!/bin/sh',
  'beads.c': `#include <Python.h>
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_beads"};
PyMODINIT_FUNC PyInit__beads(void) {
  PyObject *module = PyModule_Create(&definition);
  if (module) PyModule_AddIntConstant(module, "count", 7);
  return module;
}`,
};

function withMesonPython(context: TestContext) {
  needsTools(context, 'python3', 'ninja', 'git');
  const box = new Sandbox(PACKAGE);
  needs(context, 'meson-python', box.run(['python3', '-c', 'import mesonpy, pip']).status === 0);
  // As npm installs it: a link on PATH to the bundle.
  fs.ensureSymlinkSync(CLI, join(box.root, 'bin/kaon'));
  const env = { MESON: 'kaon', PATH: `${box.root}/bin:${process.env['PATH']}` };
  const python = (...args: string[]) => box.must(['python3', ...args], { env });
  const pip = (...args: string[]) => python('-m', 'pip', ...args, '--no-build-isolation', '--no-index', '--no-deps');
  const count = (site: string) =>
    python('-c', `import site; site.addsitedir('${site}'); import abacus; print(abacus.count)`);
  return { box, python, pip, count };
}

test('meson-python makes a source distribution, and a wheel of that', (context) => {
  const { box, python, pip, count } = withMesonPython(context);
  commitAll(box);
  python('-c', "import mesonpy, os; os.chdir('src'); mesonpy.build_sdist('..')");
  pip('wheel', '--no-cache-dir', 'abacus-0.3.tar.gz');
  python(
    '-m',
    'zipfile',
    '-e',
    fs.readdirSync(box.root).find((name) => name.endsWith('.whl'))!,
    'site',
  );
  expect(
    box.must(['find', '.', '-type', 'f', '!', '-path', '*.dist-info/*'], { cwd: 'site' }).split('\n').sort(),
  ).toEqual([
    './abacus-0.3.data/scripts/abacus',
    './abacus/__init__.py',
    expect.stringMatching(/^\.\/abacus\/_beads\..+\.so$/),
    './abacus/settings.py',
    './abacus/tables/ten.txt',
  ]);
  expect(count('site')).toBe('7');
});

test('an editable install builds again on import', (context) => {
  const { box, pip, count } = withMesonPython(context);
  pip('install', '--target=site', '--editable', 'src');
  expect(count('site')).toBe('7');
  box.write({ 'beads.c': PACKAGE['beads.c'].replace('7', 'COUNT') });
  box.write({ 'meson.build': PACKAGE['meson.build'].replace("'beads.c',", "'beads.c', c_args: '-DCOUNT=8',") });
  expect(count('site')).toBe('8');
});

test('installed sources are compiled at each level, under their final names', (context) => {
  needsTools(context, 'python3');
  const box = new Sandbox({
    'a.py': '',
    'meson.build': "project('p')\nimport('python').find_installation().install_sources('a.py')",
  });
  box.setup(['-Dpython.bytecompile=2', '-Dpython.purelibdir=/site']);
  expect(box.kaon(['install', '-C', 'build', '--destdir=../dest']).status).toBe(0);
  const names = fs.readdirSync(join(box.root, 'dest/site/__pycache__')).sort();
  expect(names.map((name) => name.split('.').slice(2).join('.'))).toEqual(['opt-1.pyc', 'opt-2.pyc', 'pyc']);
  expect(box.read(`dest/site/__pycache__/${names[0]}`)).not.toContain('dest');
});

test('install_env chooses between a virtual environment, its base and the prefix', (context) => {
  needsTools(context, 'python3');
  const box = new Sandbox({
    'meson.build': `project('p')
message(import('python').find_installation(meson.current_source_dir() / '../venv/bin/python').get_install_dir())`,
  });
  box.must(['python3', '-m', 'venv', '--without-pip', 'venv']);
  const base = box.must(['venv/bin/python', '-c', 'import sys; print(sys.base_prefix)']);
  const folders = { auto: `${box.root}/venv`, system: base, prefix: '/opt/p' };
  for (const [choice, folder] of Object.entries(folders)) {
    fs.removeSync(box.buildDir);
    expect(box.setup(['--prefix=/opt/p', `-Dpython.install_env=${choice}`])).toContain(`Message: ${folder}/lib`);
  }
  const both = box.kaon(['setup', 'other', 'src', '-Dpython.install_env=venv', '-Dpython.purelibdir=x']);
  expect(both.output).toContain('exclude each other');
});

test('python.build_config describes the Python to build for', (context) => {
  needsTools(context, 'python3');
  const details = {
    schema_version: '1.0',
    base_prefix: '.',
    language: { version: '3.40' },
    abi: { extension_suffix: '.other.so' },
    c_api: { headers: 'include' },
  };
  const box = new Sandbox({
    'details.json': JSON.stringify(details),
    'include/Python.h': '#define FROM_DETAILS 1',
    'm.c': '#include <Python.h>\nint m = FROM_DETAILS;',
    'meson.build': `project('p', 'c')
py = import('python').find_installation()
assert(py.language_version() == '3.40')
py.extension_module('m', 'm.c')`,
  });
  const option = `-Dpython.build_config=${box.sourceDir}/details.json`;
  box.setup([option]);
  box.ninja('m.other.so');
  box.write({ 'details.json': JSON.stringify({ ...details, abi: {} }) });
  expect(box.kaon(['setup', 'other', 'src', option]).output).toContain("has no 'abi.extension_suffix'");
});
