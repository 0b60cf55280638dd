import { beforeEach, expect, test } from 'vitest';
import { COMPATIBILITIES, renderVersionFile } from '../../src/modules/cmake/version-file.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const VERSIONS = ['1', '2', '2.3', '2.3.1', '2.3.4', '2.3.4.5', '2.3.5', '2.4', '3'];
const RANGES = ['1...3', '2...2.3.4', '2...<2.3.4', '2...<3', '2...3', '2.3...<2.4', '2.3...2.4', '2.3.5...2.9'];

beforeEach((context) => needsTools(context, 'cmake'));

test.for(COMPATIBILITIES)("a version file answers as CMake's own does, under %s", (compatibility) => {
  const requests = [...VERSIONS, '2.3.4 EXACT', '2.3 EXACT', '', ...(compatibility === 'ExactVersion' ? [] : RANGES)];
  const finds = requests.map(
    (request) => `find_package(\${name} ${request} QUIET PATHS src NO_DEFAULT_PATH)
      string(APPEND answers "${request}: \${\${name}_FOUND}, ")`,
  );
  const box = new Sandbox({
    'oursConfig.cmake': '',
    'theirsConfig.cmake': '',
    'oursConfigVersion.cmake': renderVersionFile('2.3.4', compatibility),
    'ask.cmake': `include(CMakePackageConfigHelpers)
      write_basic_package_version_file(\${CMAKE_CURRENT_LIST_DIR}/theirsConfigVersion.cmake
        VERSION 2.3.4 COMPATIBILITY ${compatibility} ARCH_INDEPENDENT)
      foreach(name ours theirs)
        set(answers "")
        ${finds.join('\n')}
        message(STATUS "\${answers}")
      endforeach()`,
  });
  const [ours, theirs] = box.must(['cmake', '-P', 'src/ask.cmake']).split('\n');
  expect(theirs).toContain('2.3.4: 1');
  expect(ours).toBe(theirs);
});

test('CMake uses the installed files, wherever they are moved', () => {
  const box = new Sandbox({
    'meson.build': `project('p', 'c')
      cmake = import('cmake')
      cmake.write_basic_package_version_file(name: 'Kite', version: '1.2')
      cmake.configure_package_config_file(name: 'Kite', input: 'config.in', configuration: {'DIR': 'lib'})`,
    'config.in':
      '@PACKAGE_INIT@\nset_and_check(Kite_LIB ${PACKAGE_PREFIX_DIR}/@DIR@)\ncheck_required_components(Kite)\n',
    'ask.cmake': `find_package(Kite 1.1 QUIET PATHS moved/usr)
      message(STATUS "\${Kite_FOUND} \${Kite_LIB}")
      find_package(Kite QUIET COMPONENTS tail PATHS moved/usr)
      message(STATUS "\${Kite_FOUND}")
      set(CMAKE_SIZEOF_VOID_P 2)
      find_package(Kite QUIET PATHS moved/usr)
      message(STATUS "\${Kite_FOUND}")`,
  });
  box.setup(['--prefix=/usr', '--libdir=lib']);
  expect(box.kaon(['install', '-C', 'build', '--destdir', `${box.root}/moved`]).status).toBe(0);
  expect(box.must(['cmake', '-P', 'src/ask.cmake'])).toBe(`-- 1 ${box.root}/moved/usr/lib\n-- 0\n-- 0`);
});
