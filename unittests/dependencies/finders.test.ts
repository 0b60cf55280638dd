import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { lookUp, pcFile } from './lookup.js';

const withTools = { env: { PATH: `@SRC@/bin:${process.env['PATH']}` } };

/** A config tool that prints one answer for each pattern of its arguments. */
function tool(answers: Record<string, string>) {
  const cases = Object.entries(answers).map(([pattern, text]) => `${pattern}) echo "${text}";;`);
  return `#!/bin/sh\ncase "$*" in\n${cases.join('\n')}\n*) exit 1;;\nesac\n`;
}

test('a config tool gives the version, the arguments and variables', () => {
  const answers = { '--version': 'SDL 2.30.1-rc', '--cflags': "'-I/s d l'", '--libs': '-lSDL2', '--prefix': '/sdl' };
  const box = new Sandbox({ 'bin/sdl2-config': tool(answers) });
  const statements = `d = dependency('SDL2', method: 'config-tool')
    warning(d.get_variable(configtool: 'prefix'), d.get_variable('nothing', default_value: 'none'))`;
  const { found, report } = lookUp(box, statements, withTools);
  expect(found).toMatchObject([
    { name: 'sdl2', kind: 'config-tool', version: '2.30.1', compileArgs: ['-I/s d l'], linkArgs: ['-lSDL2'] },
  ]);
  expect(report).toBe('/sdl none');
  const failing = lookUp(box, "dependency('sdl2', method: 'config-tool', static: true)", withTools);
  expect(failing.report).toContain("config-tool: 'sdl2-config --static-libs' fails");
});

test.each(['pcap-config', 'cups-config', 'libwmf-config', 'sdlconfig', 'qmake'])(
  "the method '%s' is an older name of config-tool",
  (method) => {
    const box = new Sandbox({ 'bin/pcap-config': tool({ '--version': '1.9', '--cflags': '', '--libs': '-lpcap' }) });
    const languages = "meson_version: '>=1.0'";
    const { found, report } = lookUp(box, `dependency('pcap', method: '${method}')`, { ...withTools, languages });
    expect(found).toMatchObject([{ kind: 'config-tool', linkArgs: ['-lpcap'] }]);
    expect(report).toContain("use 'config-tool'");
  },
);

test('of several llvm-config programs, the one whose version fits is taken', () => {
  const answers = { '--components': 'core mc', '--cppflags': '-DNDEBUG -I/llvm', '*--link-static*': '$*' };
  const box = new Sandbox({
    'bin/llvm-config': tool({ '--version': '900.0.0' }),
    'bin/llvm-config-800': tool({ '--version': '800.1.0', ...answers }),
  });
  const ask = (modules: string) => `dependency('llvm', method: 'config-tool', version: ['>=800', '<900'], ${modules})`;
  const [llvm] = lookUp(box, ask("modules: 'core', optional_modules: ['mc', 'gpu']"), withTools).found;
  expect(llvm).toMatchObject({ version: '800.1.0', compileArgs: ['-I/llvm'] });
  expect(llvm?.linkArgs.slice(-3)).toEqual(['--system-libs', 'core', 'mc']);
  expect(lookUp(box, ask("modules: 'gpu'"), withTools).report).toContain("this LLVM has no module 'gpu'");
});

test("MPI's arguments are picked from the command that its wrapper shows", () => {
  const box = new Sandbox({ 'bin/mpicc': tool({ '-show': 'gcc -O2 -I/mpi -L/mpi -lmpich', '-v': 'MPICH 4.0.2' }) });
  expect(lookUp(box, "dependency('mpi', language: 'c')", withTools).found).toMatchObject([
    { version: '4.0.2', compileArgs: ['-I/mpi'], linkArgs: ['-L/mpi', '-lmpich'] },
  ]);
});

test('Boost is found below BOOST_ROOT', () => {
  const box = new Sandbox({
    'boost/include/boost/version.hpp': '#define BOOST_VERSION 108301\n',
    'boost/lib/libboost_regex.so': '',
  });
  const setup = { env: { BOOST_ROOT: '@SRC@/boost' } };
  expect(lookUp(box, "dependency('boost', modules: 'regex')", setup).found).toMatchObject([
    {
      version: '1.83.1',
      compileArgs: ['-I@SRC@/boost/include', '-DBOOST_ALL_NO_LIB', '-DBOOST_REGEX_DYN_LINK=1'],
      linkArgs: ['@SRC@/boost/lib/libboost_regex.so'],
    },
  ]);
  expect(lookUp(box, "dependency('boost', modules: 'wave')", setup).report).toContain(
    "no library for the module 'wave'",
  );
});

test('a lookup that only Meson has says so, even when it is optional', () => {
  const { found, report } = lookUp(new Sandbox(), "dependency('Qt6', required: false)", { languages: '[]' });
  expect(found).toMatchObject([{ found: false }]);
  expect(report).toContain("kaon does not support Meson's own lookup of 'Qt6'");
});

test('CMake finds a package below cmake_prefix_path, and leaves nothing behind', (context) => {
  needsTools(context, 'cmake');
  const box = new Sandbox({
    'prefix/share/Kite-1/cmake/kite-config.cmake': `add_library(Kite::tail INTERFACE IMPORTED)
      set(Kite_DEFINITIONS -DKITE=\${KITE_SIZE})`,
  });
  const setup = { options: { cmake_prefix_path: '@SRC@/prefix' } };
  const { found, report } = lookUp(box, "dependency('Kite')\ndependency('Kite', cmake_args: '-DKITE_SIZE=2')", setup);
  expect(found.map(({ compileArgs }) => compileArgs)).toEqual([['-DKITE='], ['-DKITE=2']]);
  expect(report).toContain("choose among its targets with 'modules': Kite::tail");
  expect(box.must(['find', '.', '-name', 'CMakeLists.txt'])).toBe('');
});

test("the system's OpenBLAS serves under its own name and the generic ones", () => {
  const statements = `dependency('openblas', modules: ['cblas', 'lapack', 'interface: lp64'])
    dependency('openblas', method: 'system', version: '>=0.3')
    dependency('blas', modules: 'cblas')
    dependency('lapack', modules: 'lapack')
    dependency('accelerate', modules: 'cblas', required: false)`;
  const variables = { interface: 'lp64', symbol_suffix: '' };
  expect(lookUp(new Sandbox(), statements).found).toMatchObject([
    { name: 'openblas', kind: 'pkgconfig', variables },
    { name: 'openblas', kind: 'system', variables },
    { name: 'blas', variables },
    { name: 'lapack', variables },
    { found: false },
  ]);
});

test('the symbol suffix of a 64-bit OpenBLAS is found by linking', () => {
  const box = new Sandbox({ 'blas.c': 'void dgemm_64_(void) {}\nvoid cblas_dgemm64_(void) {}\n' });
  box.must(['cc', '-shared', '-fPIC', 'src/blas.c', '-o', 'src/libopenblas64_.so']);
  box.write({ 'pc/openblas64.pc': pcFile(`Libs: -L${box.sourceDir} -lopenblas64_`) });
  const setup = { env: { PKG_CONFIG_LIBDIR: '@SRC@/pc' } };
  const ask = (part: string) =>
    `dependency('openblas', method: 'pkg-config', modules: ['${part}', 'interface: ilp64'])`;
  expect(lookUp(box, `warning(${ask('cblas')}.get_variable('symbol_suffix'))`, setup).report).toBe('64_');
  expect(lookUp(box, ask('lapack'), setup).report).toContain('openblas64 does not have dgemm_64_ and zungqr_64_');
  expect(lookUp(box, ask('sparse'), setup).report).toContain("the dependency 'openblas' has no module 'sparse'");
});

test("MKL's package is named after its interface and threading", () => {
  const box = new Sandbox({ 'pc/mkl-dynamic-ilp64-seq.pc': pcFile('', '2024.1') });
  const statement = "dependency('mkl', modules: ['cblas', 'interface: ilp64', 'threading: seq'])";
  expect(lookUp(box, statement, { options: { pkg_config_path: '@SRC@/pc' } }).found).toMatchObject([
    { name: 'mkl-dynamic-ilp64-seq', variables: { interface: 'ilp64', symbol_suffix: '_64' } },
  ]);
});
