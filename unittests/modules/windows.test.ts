import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

/** Writes its arguments into its output, and the depfile that windres's preprocessor would. */
const WINDRES = `#!/bin/sh
for word; do
  case $word in
    --preprocessor-arg=-MF*) depfile=\${word#*-MF} ;;
    -*) ;;
    *.o) output=$word ;;
  esac
done
echo "$@" > "$output"
echo "$output:" > "$depfile"
`;

test('each resource script, written or generated, gets an object of its own', () => {
  const sandbox = new Sandbox({
    windres: WINDRES,
    'app.rc': '',
    'other/app.rc': '',
    'meson.build': `project('p')
generated = custom_target(output: ['a.rc', 'b.rc'], command: ['touch', '@OUTPUT@'])
objects = import('windows').compile_resources('app.rc', files('other/app.rc'), generated, args: '-DX', include_directories: 'other')
assert(objects.length() == 4)
alias_target('resources', objects)
`,
  });
  sandbox.setup([], { env: { WINDRES: `${sandbox.sourceDir}/windres` } });
  sandbox.ninja('resources');
  expect(sandbox.read('build/other_app.rc_app.o')).toMatch(/^-DX -I\S+src\/other .*other\/app.rc other_app.rc_app.o /);
  expect(sandbox.read('build/b.rc_b.o')).toContain(' b.rc ');
});
