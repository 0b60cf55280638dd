import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const SOURCE = { 'sub/a.c': 'int answer(void) { return 0; }\n', 'sub/api/a.h': 'int answer(void);\n' };

test('the uninstalled file builds a program against the build folder', (context) => {
  needsTools(context, 'pkg-config');
  const box = new Sandbox({
    ...SOURCE,
    'meson.build': "project('p', 'c')\nsubdir('sub')\n",
    'sub/meson.build': "import('pkgconfig').generate(static_library('a', 'a.c', include_directories: 'api'))\n",
    'user.c': '#include <a.h>\nint main(void) { return answer(); }\n',
  });
  box.setup();
  box.ninja();
  const flags = box.kaon(['devenv', '-C', 'build', 'pkg-config', '--cflags', '--libs', 'a']).stdout.trim().split(' ');
  box.must(['cc', 'src/user.c', '-o', 'user', ...flags]);
  box.must(['./user']);
});

test('a relocatable file finds the prefix from its own place', () => {
  const box = new Sandbox({
    'meson.build': "project('p')\nimport('pkgconfig').generate(name: 'a', description: 'b')\n",
  });
  box.setup(['-Dpkgconfig.relocatable=true', '--libdir=lib/arch']);
  expect(box.read('build/meson-private/a.pc')).toMatch(/^prefix=\$\{pcfiledir\}\/\.\.\/\.\.\/\.\.\n/);
});

test('libraries that all link with each other are listed once, each before those that it needs', () => {
  const box = new Sandbox({
    ...SOURCE,
    'meson.build': `project('p', 'c')
      libraries = []
      foreach index : range(40)
        libraries += static_library(f'l@index@', 'sub/a.c', link_with: libraries, install: true)
      endforeach
      import('pkgconfig').generate(libraries[-1])`,
  });
  box.setup();
  const names = Array.from({ length: 40 }, (_, index) => `-ll${39 - index}`);
  expect(box.read('build/meson-private/l39.pc')).toContain(`Libs: -L\${libdir} ${names.join(' ')}\n`);
});
