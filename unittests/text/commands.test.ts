import { join } from 'node:path';
import fc from 'fast-check';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { configureBox } from '../support/configure.js';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { awkwardName, awkwardText, literal, printedWords, RUNS, several } from './awkward.js';

const KAON = [process.execPath, CLI];
const MAIN = 'int main(void) { return 0; }\n';
/** Writes the variable TEXT and its arguments to the file that the first one names. */
const RECORD = `#!/bin/sh\nfile=$1; shift; printf '%s\\0' "$TEXT" "$@" > "$file"\n`;

function padding(count: number, word: string) {
  return `padding = []\nforeach i : range(${count})\n  padding += f'${word}'\nendforeach\n`;
}

test('arguments and variables reach commands, generators, tests, scripts and compilers as they are', () => {
  // In the user's commands, Meson's rules give these a meaning.
  const word = awkwardText.filter((text) => text !== '&&' && !/@[A-Z_]+\d*@/.test(text));
  const property = fc.property(several(word, 60), several(awkwardText, 3), (words, [first, middle, last]) => {
    const flags = words.map((text, index) => `--text${index}=${text}`);
    const sandbox = new Sandbox({
      'record.sh': RECORD,
      'cc.sh': `#!/bin/sh
        case "$*" in *--text0=*) printf '%s\\0' "$@" >> compiler; touch app app.p/main.c.o ;; *) exec cc "$@" ;; esac`,
      'main.c': MAIN,
      'meson.build': `project('p', 'c')
        record = find_program('record.sh')
        words = ${literal(words)}
        env = environment({ 'TEXT': ${literal(middle!)} })
        env.prepend('TEXT', ${literal(first!)}, separator: ${literal(last!)})
        env.append('TEXT', ${literal(last!)}, separator: ${literal(first!)})
        custom_target(output: 'custom', command: [record, 'custom', words], env: env, build_by_default: true)
        ${padding(3000, 'some padding @i@')}
        custom_target(output: 'long', command: [record, 'long', words, padding], env: env, build_by_default: true)
        run_target('ran', command: [record, 'run', words], env: env)
        made = generator(record, arguments: ['generator', '@EXTRA_ARGS@'], output: '@BASENAME@.h')
        executable('app', 'main.c', made.process('main.c', extra_args: words, env: env),
          c_args: ${literal(flags)}, link_args: ${literal(flags)})
        test('t', record, args: ['test', words], env: env)
        run_command(record, meson.project_build_root() / 'setup', words, env: env, check: true)`,
    });
    sandbox.setup([], { env: { CC: join(sandbox.sourceDir, 'cc.sh') } });
    sandbox.ninja('all', 'ran', 'test');
    const recorded = (name: string) => printedWords(sandbox.read(`build/${name}`));
    const variable = `${first}${last}${middle}${first}${last}`;
    const slashed = words.map((text) => text.replaceAll('\\', '/'));
    for (const name of ['test', 'setup', 'generator']) expect(recorded(name), name).toEqual([variable, ...words]);
    for (const name of ['custom', 'run', 'long']) {
      expect(recorded(name).slice(0, words.length + 1), name).toEqual([variable, ...slashed]);
    }
    const [{ command }] = JSON.parse(sandbox.read('build/compile_commands.json'));
    sandbox.must(['sh', '-c', command], { cwd: 'build' });
    expect(recorded('compiler').filter((text) => text.startsWith('--text'))).toEqual([...flags, ...flags, ...flags]);
  });
  fc.assert(property, RUNS);
}, 0);

function buildsUnder([source, build, folder, ...names]: readonly string[]) {
  const [app, shared, archive, file, output] = names.map((name, index) => `${name}${index}`);
  const sandbox = new Sandbox({
    [`${source}/meson.build`]: `project('p', 'c')
      made = custom_target(output: ${literal(`${output}.c`)}, input: ${literal(`${file}.c`)}, command: ['cp', '@INPUT@', '@OUTPUT@'])
      archive = static_library(${literal(archive!)}, made, c_args: '-Df=g')
      subdir(${literal(`${folder}d`)})
      test('t', executable(${literal(app!)}, 'main.c', link_with: [archive, shared], install: true))`,
    [`${source}/${folder}d/meson.build`]: `shared = shared_library(${literal(shared!)}, ${literal(`../${file}.c`)}, install: true)`,
    [`${source}/${file}.c`]: 'int f(void) { return 1; }\n',
    [`${source}/main.c`]: 'int f(void), g(void);\nint main(void) { return f() - g(); }\n',
  });
  const buildDir = join(sandbox.root, 'out', build!);
  const log = sandbox.must([...KAON, 'setup', buildDir, join(sandbox.sourceDir, source!), '--prefix=/p']);
  const { output: report, status } = sandbox.kaon(['test', '-C', buildDir]);
  expect(status, report).toBe(log.includes('the loader will not find') ? 1 : 0);
  expect(sandbox.run([join(buildDir, app!)]).status).toBe(status === 0 ? 0 : 127);
  const again = sandbox.must([...KAON, 'compile', '-C', buildDir, '--', app!]);
  expect(again.includes('no work to do'), again).toBe(!log.includes('Ninja cannot track'));
  fs.appendFileSync(join(sandbox.sourceDir, source!, 'meson.build'), '\n');
  sandbox.must([...KAON, 'install', '-C', buildDir, '--destdir', join(sandbox.root, 'stage')]);
  expect(fs.readdirSync(join(sandbox.root, 'stage/p/bin'))).toEqual([app]);
}

test('folders, targets and files with awkward names build, run and install', () => {
  fc.assert(fc.property(several(awkwardName, 8), buildsUnder), {
    ...RUNS,
    numRuns: RUNS.numRuns + 3,
    examples: [[[...'-@=-@=-@']], [[...'@=-=-@=-']], [[...'$#:#@-$;']]],
  });
}, 0);

test.for([
  ["executable('a\\nb', 'main.c')", /line break/],
  ["custom_target(output: 'a\\rb', command: ['true'])", /line break/],
  ["run_target('r', command: ['echo', 'a\\x00b'])", /NUL/],
  [`${padding(9000, 'sixteen letters.')}run_target('r', command: ['true', ''.join(padding)])`, /limit of 128 KiB/],
  [`${padding(40_000, 'x'.repeat(50))}run_target('r', command: ['true', padding])`, /limit of 2 MiB/],
] as const)('what a build cannot hold is refused where it is declared (%#)', ([code, message]) => {
  const { error } = configureBox(new Sandbox({ 'meson.build': `project('p', 'c')\n${code}`, 'main.c': MAIN }));
  expect(error).toMatchObject({ message: expect.stringMatching(message), line: code.split('\n').length + 1 });
});

test.for(['gcc', 'clang'])('%s and ar get very long commands through response files', (compiler, context) => {
  needsTools(context, compiler);
  const name = `a 'b' "c" $d é`;
  const folder = `${name}${'x'.repeat(200)}`;
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'c')
      ${padding(1500, '-DA_RATHER_LONG_NAME_OF_A_MACRO_@i@')}
      lib = static_library('l', 'l.c', c_args: [padding, ${literal(`-DTEXT=${JSON.stringify(name).replaceAll('\\"', '')}`)}],
        objects: run_command('sh', '-c', 'ls */*.o', check: true).stdout().strip().splitlines())
      ${padding(1500, '-Wl,--defsym=a_rather_long_name_@i@=0')}
      executable('app', 'main.c', link_with: lib, link_args: [padding, ${literal(`-Wl,-rpath,/${name}\n\\end`)}])`,
    'l.c': 'const char *text = TEXT;\n',
    'main.c': '#include <stdio.h>\nextern const char *text;\nint main(void) { puts(text); }\n',
  });
  const object = join(sandbox.root, 'empty.o');
  sandbox.must([compiler, '-xc', '-c', '-', '-o', object]);
  for (let index = 0; index < 200; index++) fs.copySync(object, join(sandbox.sourceDir, folder, `${index}.o`));
  sandbox.setup([], { env: { CC: compiler } });
  sandbox.ninja();
  expect(sandbox.read('build/build.ninja').match(/ @\S+\.rsp/g)).toEqual([
    ' @libl.a.p/l.c.o.rsp',
    ' @libl.a.rsp',
    ' @app.rsp',
  ]);
  expect(sandbox.must(['build/app'])).toBe("a 'b' c $d é");
  expect(sandbox.read('build/app')).toContain(`/${name}\n\\end`);
  expect(sandbox.must(['ar', 't', 'build/libl.a']).split('\n')).toHaveLength(201);
  expect(sandbox.ninja()).toContain('no work to do');
});

test('rustc gets a very long command through response files', (context) => {
  needsTools(context, 'rustc');
  const sandbox = new Sandbox({
    'meson.build': `project('p', 'rust')
      ${padding(1500, '--cfg=a_rather_long_name_of_a_flag_@i@')}
      executable('app', 'main.rs', rust_args: ['--cfg', 'text="a \\'b\\' $c"', '--cfg', 'lines="a\\nb"', padding])`,
    'main.rs': `#[cfg(all(text = "a 'b' $c", lines = "a\\nb", a_rather_long_name_of_a_flag_1499))]\nfn main() {}\n`,
  });
  sandbox.setup();
  sandbox.ninja();
  sandbox.must(['build/app']);
  expect(sandbox.read('build/build.ninja')).toContain(' @app.rsp');
});
