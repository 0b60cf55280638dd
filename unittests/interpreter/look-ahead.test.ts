import { expect, test } from 'vitest';
import { Sandbox } from '../support/sandbox.js';

test('checks that are started early give the answers and the log of the source order', () => {
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c')
cc = meson.get_compiler('c')
here = '-I' + meson.current_build_dir()

foreach name : ['malloc', 'no_such_function', 'free', 'puts']
  message(name, cc.has_function(name))
endforeach

# The guesses for b.h and c.h are made while those are missing, and must not outlive the loop.
foreach name : ['a', 'b', 'c']
  message(name, cc.has_header(name + '.h', args: here))
  if cc.has_function('calloc')
    break
  endif
endforeach
configure_file(output: 'b.h', configuration: {})
message('b', cc.has_header('b.h', args: here))

# Each header is written just before it is asked for.
foreach name : ['x.h', 'y.h', 'z.h']
  configure_file(output: name, configuration: {})
  message(name, cc.has_header(name, args: here), cc.has_function('realloc'))
endforeach
`,
  });
  expect([...sandbox.setup().matchAll(/^Message: (.*)/gm)].map(([, text]) => text)).toEqual([
    ...['malloc true', 'no_such_function false', 'free true', 'puts true'],
    ...['a false', 'b true', 'x.h true true', 'y.h true true', 'z.h true true'],
  ]);
  expect(sandbox.read('build/meson-logs/meson-log.txt')).not.toContain('<c.h>');
});
