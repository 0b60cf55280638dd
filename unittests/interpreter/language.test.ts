import { join } from 'node:path';
import fs from 'fs-extra';
import { describe, expect, it } from 'vitest';
import { configure, type LogEvent } from '../../src/index.js';
import { Sandbox } from '../support/sandbox.js';

type Options = { files?: Record<string, string | Uint8Array>; version?: string; portable?: boolean };

/** Configures a project whose code starts on line 2. Each diagnostic comes as `line:column message`. */
function evaluate(code: string, { files, version = '>=1.12', portable }: Options = {}) {
  const wish = version && `, meson_version: '${version}'`;
  const sandbox = new Sandbox({ 'meson.build': `project('p'${wish})\n${code}\n`, ...files });
  const messages: string[] = [];
  const onLog = (event: LogEvent) => void (event.kind === 'message' && messages.push(event.text));
  const { graph, diagnostics } = configure({
    sourceDir: sandbox.sourceDir,
    buildDir: sandbox.buildDir,
    portable,
    onLog,
  });
  const said = diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
  return { sandbox, graph, diagnostics, said, messages };
}

describe('errors', () => {
  const files = {
    'sub/meson.build': '',
    'a.in': 'text\n#mesondefine A B\n',
    'loop.in': '@A@',
    'old.in': Buffer.from([0xe9]),
  };

  it.each([
    ['sources = 1\nx = source', "3:4 there is no variable 'source'", "did you mean 'sources'?"],
    ["mesage('a')", "2:0 there is no function 'mesage'", "did you mean 'message'?"],
    ["'a'.to_uper()", "2:4 str has no method 'to_uper'", "did you mean 'to_upper'?"],
    ['1.to_string(fil: default())', "2:12 int.to_string() has no keyword argument 'fil'", "did you mean 'fill'?"],
    ["1.to_string(fill: 1, kwargs: {'fill': 2})", "2:21 'fill' is given both directly and in 'kwargs'"],
    ["x = 'a' + 1", "2:8 '+' cannot be used on str and int", 'convert one of them, with to_string() or to_int()'],
    ['x = 1 % 0', '2:6 division by zero'],
    ['x = [1][-2]', '2:8 index -2 is out of bounds: the array has length 1'],
    ["x = {'key': 1}['kye']", "2:15 the dictionary has no key 'kye'", "did you mean 'key'?"],
    ["x = {'a': 1, 'a': 2}", "2:13 the key 'a' is given twice"],
    ["x = debug('a')", '2:4 a value is needed here, but debug() gives none'],
    ['if declare_dependency()\nendif', '2:3 a condition must be bool, not dep', 'did you mean to call found() on it?'],
    ['foreach k : {}\nendforeach', '2:12 foreach over dict takes two variables: the key and the value'],
    ['break', "2:0 'break' must be inside a foreach loop"],
    ['meson = 1', "2:0 'meson' is built in, and cannot be assigned to"],
    ['if false\nx =\nendif\ny =', "5:2 a value must follow '='"],
    ["assert(1 ==\n  2 or 'a' in [])", "2:0 assertion failed: 1 == 2 or 'a' in []"],
    ["x = '@1@'.format(0)", '2:10 str.format() has no argument for @1@'],
    ['message(meson)', '2:0 meson cannot be printed'],
    ["subdir('sbu')", "2:7 there is no file 'sbu/meson.build'", "did you mean 'sub'?"],
    [
      "subdir('sub')\nsubdir('./sub/')",
      "3:7 the folder './sub/' has been entered already",
      'it was first entered here',
    ],
    ["import('gnome')", "2:7 the module 'gnome' is not supported by kaon"],
    ["import('keyvla')", "2:7 there is no module 'keyvla'", "did you mean 'keyval'?"],
    ["import('constructor')", "2:7 there is no module 'constructor'"],
    ["summary('a', 1)\nsummary({'a': 2})", "3:0 the summary already has 'a'"],
    ["testcase expect_error('a')\nendtestcase", '2:9 an error was expected, but the block ran through'],
    ["testcase expect_error('a')\nerror('b')\nendtestcase", "3:0 the error 'a' was expected, but the block gave 'b'"],
    ["configure_file(output: 'a')", "2:0 configure_file() needs one of 'configuration', 'command' and 'copy'"],
    ["configure_file(output: '../a', configuration: {})", "2:23 the output '../a' must not contain '..'"],
    ["configure_file(input: 'a.in', output: 'a', configuration: {})", '2:15 #mesondefine takes exactly one name'],
    ["configure_file(input: 'old.in', output: 'a', configuration: {})", "2:0 'old.in' is not valid utf-8"],
    [
      "configure_file(input: 'loop.in', output: 'a', format: 'cmake', configuration: {'A': ' @A@'})",
      "2:15 the value of 'A' keeps expanding",
    ],
    [
      "configure_file(output: 'g/a', configuration: {})\nconfigure_file(output: 'g/a', configuration: {})",
      "3:0 two rules make 'g/a'",
      'the other one is declared here',
    ],
    [
      "c = configuration_data()\nconfigure_file(output: 'a', configuration: c)\nd = c\nd.set('A', 1)",
      '5:2 this configuration data has been used by configure_file(), and can no longer be changed',
    ],
    ["import('fs').read(meson.current_build_dir() / 'a')", '2:18 fs.read() cannot read a file in the build folder'],
    ["s = import('sourceset').source_set()\ns.add(when: 'A')\ns.apply({})", "4:8 the configuration has no key 'A'"],
  ])('%j', (code, expected, note?: string) => {
    const { graph, said, diagnostics } = evaluate(code, { files });
    expect(graph).toBeUndefined();
    expect(said).toEqual([expected]);
    if (note) expect(diagnostics[0]!.notes[0]!.message).toBe(note);
  });
});

describe('code that runs again', () => {
  it('follows the type of each subject, and keeps no state from the round before', () => {
    const { messages } = evaluate(`
foreach subject : ['abc', ['b'], ['x'], 'x', disabler(), 'b']
  message(subject.contains('b'))
endforeach
foreach template : ['@0@-@1@', '@1@+@0@']
  list = [1]
  list += 2
  list += 3
  message(template.format(list, 'z'))
endforeach
foreach value : [1, 'a']
  message(is_variable('late'))
  late = value
  unset_variable('late')
endforeach`);
    expect(messages).toEqual([
      ...['true', 'true', 'false', 'false', 'true'],
      ...['[1, 2, 3]-z', 'z+[1, 2, 3]'],
      ...['false', 'false'],
    ]);
  });

  it('changes no value that another variable or a chain started from', () => {
    const { messages } = evaluate(`
first = {'a': 1}
all = first + {'b': 2} + {'a': 3} + {'c': 4}
all += {'d': 5}
kept = [all]
all += {'e': 6}
message(first, kept)`);
    expect(messages).toEqual(["{'a' : 1} [{'a' : 3, 'b' : 2, 'c' : 4, 'd' : 5}]"]);
  });
});

describe('meson_version', () => {
  const lineOfEachWarning = (code: string, version: string) =>
    evaluate(code, { version }).diagnostics.map(({ line }) => line);

  it('dates syntax and methods, once for each place', () => {
    const code = "foreach i : [1, 2]\nx = f'a'\nendforeach\nx = 'a'.splitlines()\nx = 'a' / 'b'";
    expect(lineOfEachWarning(code, '>=0.50')).toEqual([3, 5]);
    expect(lineOfEachWarning(code, '>=1.2')).toEqual([]);
  });

  it('takes a project that names none for one of version 1.0', () => {
    expect(lineOfEachWarning("x = f'a'\nx = 'a'.splitlines()", '')).toEqual([3]);
  });

  it.each(['meson.version()', 'v'])('is narrowed inside an if on %s', (subject) => {
    const code = `v = meson.version()\nif ${subject}.version_compare('>=0.58')\nrange(1)\n'a'.splitlines()\nendif\nrange(1)`;
    expect(lineOfEachWarning(code, '>=0.50')).toEqual([5, 7]);
  });

  it.each([
    ['>=0.55', ["2:3 comparing Meson's version with '>=0.55' is always true"]],
    ['<0.60.0', ["2:3 comparing Meson's version with '<0.60.0' is always false"]],
    ['>0.60.0', []],
    ['<=0.60.0', []],
  ])('knows whether it decides %s', (condition, expected) => {
    const code = `if meson.version().version_compare('${condition}')\nendif`;
    expect(evaluate(code, { version: '>=0.60.0' }).said).toEqual(expected);
  });
});

describe('configure_file', () => {
  const IN_SUBFOLDER = "configure_file(output: 'gen/foo/config.h', configuration: {'A': 1}, install_dir: 'include')";

  it('writes and installs an output in a subfolder, which --portable refuses', () => {
    const { sandbox, graph } = evaluate(IN_SUBFOLDER);
    expect(sandbox.read('build/gen/foo/config.h')).toContain('#define A 1\n');
    expect(graph!.install).toMatchObject([{ destination: 'include/gen/foo/config.h' }]);
    expect(evaluate(IN_SUBFOLDER, { portable: true }).said).toEqual([expect.stringContaining('not in Meson')]);
  });

  it('leaves an unchanged output alone, and puts a changed one back when setup fails', () => {
    const { sandbox } = evaluate(IN_SUBFOLDER);
    const { sourceDir, buildDir } = sandbox;
    const header = join(buildDir, 'gen/foo/config.h');
    fs.utimesSync(header, 1000, 1000);
    expect(configure({ sourceDir, buildDir }).diagnostics).toEqual([]);
    expect(fs.statSync(header).mtimeMs).toBe(1_000_000);
    sandbox.write({ 'meson.build': `project('p')\n${IN_SUBFOLDER.replace('1', '2')}\nerror('stop')` });
    expect(configure({ sourceDir, buildDir }).graph).toBeUndefined();
    expect(sandbox.read(header)).toContain('#define A 1\n');
  });

  it('gives a copy the time of its input', () => {
    const sandbox = new Sandbox({
      'meson.build': "project('p')\nconfigure_file(input: 'a', output: 'b', copy: true)",
      a: '',
    });
    const { sourceDir, buildDir } = sandbox;
    fs.utimesSync(join(sourceDir, 'a'), 1000, 1000);
    configure({ sourceDir, buildDir });
    expect(fs.statSync(join(buildDir, 'b')).mtimeMs).toBe(1_000_000);
  });

  it('keeps the encoding, the line ends and the byte-order mark of a template, and warns of a missing variable', () => {
    const { sandbox, said } = evaluate(
      `configure_file(input: 'a.in', output: 'a', configuration: {'A': 'é'}, encoding: 'latin-1')
configure_file(input: 'b.in', output: 'b', configuration: {'A': '$&'})`,
      { files: { 'a.in': Buffer.from('ü@A@\r\n', 'latin1'), 'b.in': '\ufeff#mesondefine A\n@B@' } },
    );
    expect(fs.readFileSync(join(sandbox.buildDir, 'a'), 'latin1')).toBe('üé\r\n');
    expect(sandbox.read('build/b')).toBe('\ufeff#define A $&\n');
    expect(said).toEqual(["3:15 'b.in' uses what the configuration does not set: 'B'"]);
  });

  it('depends on what the depfile of a command lists', () => {
    const script = '#!/bin/sh\n: > "$1"\nprintf \'out: \\\\\\n %s/with\\\\ space\\n\' "$MESON_SOURCE_ROOT" > "$2"\n';
    const { sandbox, graph } = evaluate(
      "configure_file(output: 'out', depfile: 'out.d', command: ['make.sh', '@OUTPUT@', '@DEPFILE@'])",
      { files: { 'make.sh': script, 'with space': '' } },
    );
    expect(graph!.buildFiles).toContain(join(sandbox.sourceDir, 'with space'));
  });
});
