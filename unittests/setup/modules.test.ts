import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test, vi } from 'vitest';
import * as kaon from '../../src/index.js';
import { configureBox } from '../support/configure.js';
import { commitAll } from '../support/git.js';
import { Sandbox } from '../support/sandbox.js';

const greeter = (word: string, exporting = 'export default') => `${exporting} ({ Module, signature, str, bool }) => {
  class Greeter extends Module {
    typeName = 'greeter';
    static signatures = {
      greetOnce: signature({
        doc: 'Greets someone.',
        returns: 'str',
        positional: { name: str },
        keywords: { loud: bool.default(false).doc('In capitals.') },
      }),
    };
    greetOnce(call, { name }) {
      return '${word} ' + (name === 'nobody' ? undefined.name : name);
    }
  }
  return { greeter: { doc: 'Greetings.', create: () => new Greeter() } };
};
`;
const greeting = (name = 'you') => `project('p')\nmessage(import('greeter').greet_once('${name}'))\n`;

test.each([
  ['greeter.mjs', 'export default'],
  ['greeter.cjs', 'module.exports ='],
])('%s is remembered until it is dropped, and an edit to it configures again', (file, exporting) => {
  const box = new Sandbox({ 'meson.build': greeting(), [file]: greeter('hello', exporting) });
  expect(box.setup(['--module', `src/${file}`])).toContain('Message: hello you');
  box.write({ [file]: greeter('welcome', exporting) });
  expect(box.ninja()).toContain('Message: welcome you');
  box.kaon(['configure', 'build', '-Dwerror=true']);
  expect(box.ninja()).toContain('Message: welcome you');
  expect(box.setup(['--wipe'])).toContain('Message: welcome you');
  expect(box.setup(['--reconfigure'])).toContain('Message: welcome you');
  expect(box.kaon(['setup', 'build', 'src', '--no-module']).output).toContain("there is no module 'greeter'");
});

test('a build folder that came with the sources loads nothing', () => {
  const marking = `import fs from 'node:fs';\nfs.writeFileSync(new URL('../ran', import.meta.url), '');\n`;
  const box = new Sandbox({ 'meson.build': greeting(), 'greeter.mjs': marking + greeter('hello') });
  box.setup(['--module', 'src/greeter.mjs']);
  for (const script of ['rm ran', 'tar cf build.tar build', 'rm -r build', 'tar xf build.tar'])
    box.must(script.split(' '));

  for (const flag of ['--reconfigure', '--wipe']) {
    expect(box.kaon(['setup', flag, 'build', 'src']).output).toContain('which you have not named');
  }
  box.kaon(['configure', 'build', '-Dwerror=true']);
  expect(box.kaon(['compile', '-C', 'build']).output).toContain('which you have not named');
  expect(fs.existsSync(join(box.root, 'ran'))).toBe(false);
  expect(box.setup(['--module', 'src/greeter.mjs'])).toContain('hello you');
  expect(box.setup(['--reconfigure'])).toContain('hello you');
});

const watcher = `module.exports = ({ Module, signature, str, many, handle }) => {
  class Watcher extends Module {
    typeName = 'watcher';
    static signatures = {
      read: signature({ doc: 'Reads.', returns: 'str' }),
      grow: signature({ doc: 'Counts.', returns: 'int', keywords: { list: many(str), targets: many(handle('tgt')) } }),
    };
    read({ project }) {
      project.dependOnFile('no/such/file');
      project.dependOnFile(project.buildRoot + '/none');
      return project.readText('conf/local.txt') ?? 'nothing';
    }
    grow(call, { list, targets }) {
      return list.push('x') + targets.length;
    }
  }
  return { watcher: { doc: 'Watches.', create: () => new Watcher() } };
};`;

test('a missing file that a module depends on configures again when it comes, and only then', () => {
  const code = "project('p')\nmessage(import('watcher').read())";
  const box = new Sandbox({ 'meson.build': code, 'watcher.cjs': watcher, 'conf/other': '' });
  expect(box.setup(['--module=src/watcher.cjs'])).toContain('Message: nothing');
  expect(box.ninja()).not.toContain('Message');
  box.write({ 'conf/local.txt': 'something' });
  expect(box.ninja()).toContain('Message: something');
});

test("each call has its own copy of a default, and 'tgt' is any target", () => {
  const targets = "[custom_target(output: 'o', command: 'true'), run_target('r', command: 'true')]";
  const code = `project('p')\nw = import('watcher')\nmessage(w.grow(), w.grow(), w.grow(targets: ${targets}))`;
  const box = new Sandbox({ 'meson.build': code, 'watcher.cjs': watcher });
  expect(box.setup(['--module=src/watcher.cjs'])).toContain('Message: 1 1 3');
});

test('the trial build of dist has the modules', () => {
  const box = new Sandbox({ 'meson.build': greeting(), 'greeter.mjs': greeter('hello') });
  commitAll(box);
  box.setup(['--module', 'src/greeter.mjs']);
  const { status, output } = box.kaon(['dist', '-C', 'build']);
  expect(status, output).toBe(0);
  expect(output).toContain('hello you');
});

test("a module's exception is an error at the call, with the place that it came from", () => {
  const box = new Sandbox({ 'meson.build': greeting('nobody'), 'greeter.mjs': greeter('hello') });
  const { status, output } = box.kaon(['setup', 'build', 'src', '--module=src/greeter.mjs']);
  expect(status).toBe(1);
  expect(output).toMatch(/src\/meson.build:2:\d+: ERROR: greeter.greet_once\(\) failed with TypeError/);
  expect(output).toContain('src/greeter.mjs:13:');
});

test.each([
  [undefined, 'does not exist'],
  ['let = = 1', 'failed with SyntaxError'],
  ["import 'kaon-build';", 'or export a function'],
  ['await 1; export default {};', "cannot use 'await'"],
  ['export default {};', 'exports no module'],
  ["export default { doc: 'd', create() {} };", "the module 'doc' is not a definition"],
  ["export default { greeter: { doc: 'd', create: () => ({}) } };", 'where a Module is needed'],
  [greeter('hello').replace('name: str', "name: 'str'"), 'has no type'],
  [greeter('hello').replace('greetOnce(', 'greet('), 'no such method'],
])('a bad module file gets a message (%#)', (text, message) => {
  const box = new Sandbox({ 'meson.build': greeting(), ...(text && { 'bad.mjs': text }) });
  const { status, output } = box.kaon(['setup', 'build', 'src', '--module=src/bad.mjs'], { env: { NODE_PATH: '' } });
  expect(output).toContain(message);
  expect(status).toBe(1);
});

test('kaon check knows the signatures of a module file', () => {
  const box = new Sandbox({
    'meson.build': greeting().replace("'you'", "'you', lod: true"),
    'greeter.mjs': greeter('hello'),
  });
  expect(box.kaon(['check', 'src', '--module=src/greeter.mjs']).output).toContain("did you mean 'loud'?");
});

test('kaon reference prints the signatures', () => {
  const { stdout } = new Sandbox({ 'greeter.mjs': greeter('hello') }).kaon(['reference', 'src/greeter.mjs']);
  expect(stdout).toContain('`greeter.greet_once(name: str, keywords) -> str`');
  expect(stdout).toContain('- `loud:` (`bool`, default `false`) In capitals.');
});

/** A module whose `run(…)` is this function, written with a second copy of the package. */
async function runWith(body: (call: kaon.Call, values: kaon.List, api: typeof kaon) => unknown, lines: string) {
  vi.resetModules();
  const api = await import('../../src/index.js');
  expect(api.Module).not.toBe(kaon.Module);
  const { anything, handle, int, many, Module, ModuleObject, objectOf, signature, typedKwargs } = api;
  const RUN = signature({
    doc: 'Runs.',
    rest: anything,
    keepArrays: true,
    keywords: { tools: many(handle('program')) },
  });
  const NEW = signature({
    doc: 'Makes.',
    positional: { count: int.check((n) => (n < 0 ? 'is negative' : undefined)) },
  });
  const PLUS = signature({ doc: 'Adds.', positional: { other: objectOf('counter', (): typeof Counter => Counter) } });
  class Counter extends ModuleObject {
    readonly typeName = 'counter';
    count = 0;

    @typedKwargs(PLUS)
    plus(_call: kaon.Call, { other }: kaon.Args<typeof PLUS>) {
      return this.count + other.count;
    }
  }
  class Trial extends Module {
    readonly typeName = 'trial';

    @typedKwargs(RUN)
    run(call: kaon.Call, { rest, tools }: kaon.Args<typeof RUN>) {
      return body(call, [...rest, ...tools], api) as kaon.Value;
    }

    @typedKwargs(NEW)
    counter(_call: kaon.Call, { count }: kaon.Args<typeof NEW>) {
      return Object.assign(new Counter(), { count });
    }
  }
  const box = new Sandbox({ 'meson.build': `project('p')\nm = import('trial')\n${lines}\n`, 'data.txt': 'data' });
  const modules = { trial: { doc: 'Trials.', create: () => new Trial(), objects: { counter: Counter } } };
  return { box, ...configureBox(box, { modules }) };
}

test("a module's objects and kaon's own cross in both directions", async () => {
  const { box, graph, messages, diagnostics } = await runWith(({ project }, [list, counter, tool]) => {
    (list as number[]).push(2);
    project.writeFile('copy.txt', project.readText('data.txt')!);
    project.publish('trial', { name: project.name });
    project.invoke('set_variable', ['kept', counter!]);
    return new Map([['found', project.invokeMethod(tool as kaon.BuildObject, 'found')!]]);
  }, `l = [1]\nc = m.counter(2)\nmessage(m.run(l, c, tools: find_program('sh')), l, m.found(), kept.plus(c))`);
  expect(diagnostics).toEqual([]);
  expect(messages).toEqual(["{'found' : true} [1] true 4"]);
  expect(box.read('build/copy.txt')).toBe('data');
  expect(graph?.moduleData).toEqual({ trial: { name: 'p' } });
  expect(graph?.buildFiles).toContain(join(box.sourceDir, 'data.txt'));
});

const loop: unknown[] = [];
loop.push(loop);

test.each<[string, Parameters<typeof runWith>[0], string]>([
  ['m.run(tool: 1)', () => 1, "has no keyword argument 'tool'"],
  ['m.run(tools: 1)', () => 1, 'must be array[program], not int'],
  ['m.counter(-1)', () => 1, 'argument 1 is negative'],
  ['m.counter(1).plus(m)', () => 1, 'must be counter, not trial'],
  ['m.run()', (_call, _values, { BuildError }) => raise(new BuildError('refused')), 'refused'],
  ['m.run()', () => raise('text'), 'trial.run() failed with text'],
  ['m.run()', () => [1.5], 'has 1.5, which is not a value'],
  ['m.run()', () => ({ a: 1 }), 'has a JavaScript object'],
  ['m.run()', () => loop, 'nested more than'],
  ['m.run()', () => Promise.reject(new Error('late')), 'has a Promise'],
  ['m.run()', ({ project }) => project.invoke('message', [null as never]), 'call of message() has null'],
  ['m.run()', ({ project }) => project.invoke('mesage'), "there is no function 'mesage'"],
  ['m.run()', ({ project }) => project.writeFile('../out', ''), 'outside the build folder'],
  ['m.run()', ({ project }) => project.onFinish(() => raise(new Error('late'))), 'failed with Error: late'],
  ['m.run()', ({ project }) => project.onFinish(() => Promise.reject(new Error('late'))), 'has a Promise'],
])('%s is a located error (%#)', async (line, body, message) => {
  const { error } = await runWith(body, line);
  expect(error).toMatchObject({ line: 3, message: expect.stringContaining(message) });
});

function raise(error: unknown): never {
  throw error;
}

test("a module can catch kaon's errors with its own copy of BuildError", async () => {
  const { messages } = await runWith(({ project }, _values, { BuildError }) => {
    try {
      return project.invoke('error', ['no']);
    } catch (error) {
      return error instanceof BuildError;
    }
  }, 'message(m.run())');
  expect(messages).toEqual(['true']);
});
