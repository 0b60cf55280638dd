import { join } from 'node:path';
import { build } from 'esbuild';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { CLI, REPOSITORY, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const IDLE = "Nothing to be done for 'all'";

/** The example, bundled with the library's sources, so that the package need not be built first. */
async function forMake(sandbox: Sandbox) {
  const outfile = join(sandbox.root, 'backend.cjs');
  await build({
    entryPoints: [join(REPOSITORY, 'examples/makefile-backend/main.ts')],
    tsconfig: join(REPOSITORY, 'tsconfig.json'),
    ...{ outfile, bundle: true, platform: 'node', target: 'node20' },
    define: { 'import.meta.filename': JSON.stringify(CLI) },
    loader: { '.c': 'text', '.h': 'text', '.sh': 'text', '.awk': 'text' },
  });
  sandbox.must([process.execPath, outfile, 'build', 'src']);
  return (...goals: string[]) => sandbox.must(['make', '-j2', '-C', 'build', ...goals], { env: { LC_ALL: 'C' } });
}

test('Make builds and tests the demo, follows its headers and options, and then has nothing to do', async (context) => {
  needsTools(context, 'make');
  const sandbox = new Sandbox();
  fs.copySync(join(REPOSITORY, 'examples/dot-product'), sandbox.sourceDir);
  const make = await forMake(sandbox);
  expect(make()).toContain('Linking target dot-product');
  expect(make()).toContain(IDLE);
  expect(make('test')).toMatch(/all targets agree +OK/);

  sandbox.write({ 'dot.h': `${sandbox.read('src/dot.h')}\n` });
  expect(make()).toContain('main.c.o');
  sandbox.must([process.execPath, CLI, 'configure', 'build', '-Doptimization=1']);
  expect(make()).toMatch(/Regenerating[^]*main\.c\.o/);
  expect(make()).toContain(IDLE);
  expect(fs.existsSync(join(sandbox.buildDir, '.ninja_log'))).toBe(false);
});

test('Make runs generated, awkward and very long commands, and outlasts a deleted header', async (context) => {
  needsTools(context, 'make');
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c')
      header = custom_target(output: 'word.h', command: ['echo', '#define WORD "$a #b"'], capture: true)
      padding = []
      foreach i : range(9000)
        padding += f'-Wl,--defsym=s@i@=0'
      endforeach
      lib = shared_library('l', 'l.c', header, version: '1.2.3')
      executable('my $app: #1', 'main.c', link_with: lib, link_args: padding)`,
    'l.c': '#include "word.h"\nconst char *word(void) { return WORD; }\n',
    'old.h': 'const char *word(void);\n',
    'main.c': '#include <stdio.h>\n#include "old.h"\nint main(void) { puts(word()); }\n',
  });
  const make = await forMake(sandbox);
  make();
  expect(sandbox.must(['build/my $app: #1'])).toBe('$a #b');

  fs.removeSync(join(sandbox.sourceDir, 'old.h'));
  sandbox.write({ 'main.c': 'int main(void) { return 0; }\n', 'l.c': `${sandbox.read('src/l.c')}\n` });
  make();
  expect(make()).toContain(IDLE);
  expect(sandbox.run(['make', '-C', 'build', 'nonsense']).stderr).toContain("there is no target 'nonsense'");
  make('clean');
  expect(fs.existsSync(join(sandbox.buildDir, 'word.h'))).toBe(false);
});
