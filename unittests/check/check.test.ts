import { describe, expect, it } from 'vitest';
import { check, MemoryHost, Module, ModuleObject, signature, str, typedKwargs } from '../../src/index.js';
import { Sandbox } from '../support/sandbox.js';

const PROJECT = "project('p', 'c', meson_version : '>=1.12')\n";

/** Each line that is to be reported ends in `# error: WORDS` or `# warning: WORDS`, and no other may be. */
function expectMarked(files: Record<string, string>, modules?: Parameters<typeof check>[0]['modules']) {
  const { diagnostics } = check({ sourceDir: '/p', host: new MemoryHost({ files, cwd: '/p' }), modules });
  const found = diagnostics.map(({ file, line, severity, message, notes }) => ({
    place: `${file}:${line} ${severity}`,
    text: [message, ...notes.map((note) => note.message)].join('; '),
  }));
  const marked = Object.entries(files).flatMap(([name, text]) =>
    text.split('\n').flatMap((line, index) => {
      const [, severity, words] = /# (error|warning): (.*)/.exec(line) ?? [];
      return words ? [{ place: `/p/${name}:${index + 1} ${severity}`, text: expect.stringContaining(words) }] : [];
    }),
  );
  expect(found).toEqual(marked);
}

const expectBody = (body: string) => expectMarked({ 'meson.build': PROJECT + body });

describe('mistakes', () => {
  it('finds unknown names in every branch', () =>
    expectBody(`
      if false
        exectuable('a') # error: did you mean 'executable'?
      elif get_option('debug')
        only_here = 1
        executable('a', instal : true) # error: did you mean 'install'?
      else
        message(only_here) # error: there is no variable 'only_here'
        meson.get_compiler('c').has_heder('a.h') # error: did you mean 'has_header'?
      endif
      message(only_her) # error: did you mean 'only_here'?
      message(f'@nothing@') # error: there is no variable 'nothing'
      nothing += 1 # error: there is no variable 'nothing'
      get_variable('absent') # error: there is no variable 'absent'
      unset_variable('only_here')
      message(only_here) # error: there is no variable 'only_here'
      import('pkgconfg') # error: did you mean 'pkgconfig'?
      import('python').find_installation().dependency().fund() # error: dep has no method 'fund'
      library('a', kwargs : {'verison' : '1'}) # error: did you mean 'version'?
      break # error: must be inside a foreach loop
      meson = 1 # error: is built in
    `));

  it('finds wrong types', () =>
    expectBody(`
      dep = dependency('z')
      deps = [dep]
      if dep # error: did you mean to call found() on it?
        deps += '-lm'
      endif
      executable('a', dependencies : deps) # error: must be array[dep], not array[dep | str]
      executable('a', link_with : dep) # error: not dep
      executable('a', files('a.c'), 1) # error: argument 3 must be
      test('a', library('b')) # error: argument 2 must be
      test('a', executable('b'), protocol : 'tpa') # error: did you mean 'tap'?
      x = dep.version() + 1 # error: '+' cannot be used on str and int
      x = get_option('debug') == 'true' # error: '==' cannot be used on bool and str
      x = not 'a' # error: 'not' needs a bool
      x = true and 1 # error: a condition must be bool, not int
      x = message('a') # error: message() gives none
      x = deps['a'] # error: an index into array must be int
      x = {'a' : 1}[0] # error: a key must be str
      x = dep[0] # error: dep cannot be indexed
      x = {'a' : [1, dep]}['a'][1].split() # error: dep has no method 'split'
      foreach key : {'a' : 1} # error: takes two variables
      endforeach
      foreach letter : 'abc' # error: is not possible
      endforeach
      foreach word : dep.version().split('.')
        word.is_even() # error: str has no method 'is_even'
      endforeach
    `));

  it('counts arguments', () =>
    expectBody(`
      get_option() # error: takes 1 positional argument, but got 0
      'a'.contains(['b', 'c']) # error: takes 1 positional argument, but got 2
      configure_file(input : 'a') # error: needs the keyword argument 'output'
      configure_file(input : 'a', otuput : 'b') # error: did you mean 'output'?
      configure_file(kwargs : meson.get_external_property('k'))
      'a'.replace(meson.project_name().split())
    `));

  it('reads the option file', () =>
    expectMarked({
      'meson.build': `${PROJECT}
        get_option('doc').enabled() # error: did you mean 'docs'?
        get_option('docs').to_int() # error: feature has no method
        get_option('c_stdd') # error: did you mean 'c_std'?
        foreach name : ['a', 'b']
          get_option('with_' + name) # error: there is no option 'with_b'
        endforeach
        message(get_option('bad'), get_option('fortran_std'), get_option('build.c_args'), get_option('b_lto'))`,
      'meson.options': `
        option('docs', type : 'feature')
        option('bad', type : 'bolean') # error: did you mean 'boolean'?
        option('with_a', type : 'boolean', descripton : '') # error: did you mean 'description'?`,
    }));

  it('holds features to meson_version, as the guards narrow it', () =>
    expectMarked({
      'meson.build': `project('p', meson_version : '>=0.55')
        x = f'a' # warning: a format string is new in Meson 0.58.0
        run_target('a', command : 'b', env : {}) # warning: 'env' is new in Meson 0.57.0
        test('a', find_program('a'), args : [find_program('b')]) # warning: of type program is new in Meson 1.6.0
        is_recent = meson.version().version_compare('>=1.2')
        if is_recent and 'a'.splitlines().length() > 0
          x = range(1)
          x = [].flatten() # warning: new in Meson 1.9.0
        elif not meson.version().version_compare('<0.58')
          x = range(1)
        else
          x = range(1) # warning: new in Meson 0.58.0
        endif
        x = is_recent ? range(1) : 0
        if meson.version().version_compare('>=1.99')
          function_of_the_future()
        endif
        if not is_recent
          subdir_done()
        endif
        x = range(1)`,
    }));

  it('goes on past syntax errors, with nothing that follows from them', () =>
    expectBody(`
      a = files('a.c' 'b.c') # error: expected ',' or ')'
      if a && "b" # error: there is no '&&' operator
        executable('a', a, instal : true) # error: has no keyword argument
      endif
      configure_file(output = 'a') # error: a keyword argument is written
    `));
});

describe('sound code', () => {
  it('is not blamed for what only some ways to a place would get wrong', () =>
    expectBody(`
      dep = ''
      if get_option('debug')
        dep = dependency('z')
        late = 1
      endif
      message(dep != '' ? dep.version() : late)
      foreach row : [['a'], ['b', dependency('b')]]
        if row.length() == 1
          continue
        endif
        row[1].found()
      endforeach
      foreach name : meson.project_name().split()
        if name == 'second'
          message(previous)
        endif
        previous = name
        set_variable(name + '_dep', dep)
      endforeach
      message(any_dep, is_variable('perhaps') ? perhaps : '')
      library('a').get_shared_lib()
      disabler().anything(1 + disabler())
      executable('a', dependencies : '', install : default()) # warning: works only by accident
      testcase expect_error('x')
        nothing()
      endtestcase
      import('gnome').compile_resources().anything() # warning: its calls are not checked
      meson.get_compiler('objc') # warning: not supported by kaon
    `));

  it('is still read where no round of a loop goes', () =>
    expectBody(`
      foreach name : ['a']
        if name == 'b'
          name.wrong() # error: str has no method
        endif
        foreach item : []
          wrong() # error: there is no function
        endforeach
      endforeach
    `));
});

it('follows subdir(), also with computed names', () =>
  expectMarked({
    'meson.build': `${PROJECT}
      foreach name : ['one', 'two']
        subdir('lib' / name.to_lower())
      endforeach
      subdir('cpu-' + host_machine.cpu_family())
      message(from_one, from_cpu, from_nowhere) # error: there is no variable 'from_nowhere'
      subdir('lib/oen') # error: did you mean 'one'?
      subdir('not-fetched') # warning: there is no file 'not-fetched/meson.build'
      message(from_there)`,
    'lib/one/meson.build': 'from_one = 1',
    'lib/two/meson.build': 'from_one.found() # error: int has no method',
    'cpu-arm/meson.build': 'from_cpu = from_one\nwrong() # error: there is no function',
    'cpu-other/meson.build': "project('other')\nwrong()",
  }));

it('checks the calls of a module from outside, and runs none', () => {
  class Greeting extends ModuleObject {
    readonly typeName = 'greeting';
  }
  const GREET = signature({ doc: 'Greets.', positional: { name: str }, returns: 'greeting' });
  class Greeter extends Module {
    readonly typeName = 'greeter';

    @typedKwargs(GREET)
    greet(): Greeting {
      throw new Error('it was run');
    }
  }
  const text = `${PROJECT}greeter = import('greeter')
    greeter.greet(1) # error: argument 1 must be str
    greeter.greet('a').shout() # error: greeting has no method`;
  expectMarked(
    { 'meson.build': text },
    { greeter: { doc: 'Greets.', create: () => new Greeter(), objects: { greeting: Greeting } } },
  );
});

it.each([
  ['operators', `x = 'a'${" + 'b'".repeat(50_000)}\ny = []${' + [x]'.repeat(1000)}`],
  ['branches', `x = []\nif x == [1]\n${"elif get_option('debug')\nx += 1\n".repeat(50_000)}endif`],
  ['calls', `x = 'a'${'.strip()'.repeat(50_000)}`],
  ['arguments', `files(${"'a', ".repeat(50_000)})`],
  ['doubling', `x = ['a']\ny = 'a'\n${'x = [x, x] + x\ny += y\n'.repeat(1000)}files(x, y)`],
  ['nested loops', `${'foreach a : [1, 2, 3]\n'.repeat(100)}x = a\n${'endforeach\n'.repeat(100)}`],
  ['a folder that enters itself', "subdir('.')"],
])(
  'gets to the end of long input: %s',
  (_, body) => expectBody(`${body}\nlast() # error: there is no function`),
  60_000,
);

it('reports as text or JSON, and tells by its exit status', () => {
  const sandbox = new Sandbox({ 'meson.build': "project('p', meson_version : '>=0.50')\nx = range(1)\n" });
  expect(sandbox.kaon(['check', 'src'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/0 errors and 1 warning in 1 file$/),
  });
  expect(sandbox.kaon(['check', '--fatal-meson-warnings'], { cwd: 'src' }).status).toBe(1);
  expect(sandbox.kaon(['check'])).toMatchObject({ status: 1, stdout: expect.stringContaining('no meson.build') });

  sandbox.write({ 'meson.build': "project('p')\nmesage('a')\n" });
  expect(sandbox.kaon(['check', 'src']).stdout).toContain("src/meson.build:2:0: ERROR: there is no function 'mesage'");
  const { status, stdout } = sandbox.kaon(['check', 'src', '--json']);
  const file = `${sandbox.sourceDir}/meson.build`;
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    version: 1,
    files: [file],
    diagnostics: [
      {
        ...{ severity: 'error', message: "there is no function 'mesage'" },
        ...{ file, line: 2, column: 0, endLine: 2, endColumn: 6 },
        notes: [{ message: "did you mean 'message'?" }],
      },
    ],
  });
});
