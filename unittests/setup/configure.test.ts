import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { Module, signature, str, typedKwargs, type Args, type Call, planSteps } from '../../src/index.js';
import { configureBox } from '../support/configure.js';
import { Sandbox } from '../support/sandbox.js';

function contentOf(folder: string) {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => !name.startsWith('meson-logs') && fs.statSync(`${folder}/${name}`).isFile());
  return files.map((name) => [name, fs.readFileSync(`${folder}/${name}`, 'utf8')]);
}

const writing = (value: number) => `project('p')\nconfigure_file(output: 'v.h', configuration: {'V': ${value}})\n`;

test('the graph is frozen plain data', () => {
  const { graph, diagnostics } = configureBox(new Sandbox({ 'meson.build': "project('p', version: '2')" }));
  expect(diagnostics).toEqual([]);
  expect(graph?.projects).toMatchObject([{ name: 'p', version: '2' }]);
  expect(JSON.parse(JSON.stringify(graph))).toEqual(graph);
  expect(Object.isFrozen(graph?.projects[0]?.settings.host)).toBe(true);
});

test.each([
  ['an error', "error('no')"],
  ['a postconf script', "meson.add_postconf_script('false')"],
])('a setup that %s stops leaves the build folder as it was', (_, line) => {
  const box = new Sandbox({ 'meson.build': writing(1) });
  configureBox(box);
  const before = contentOf(box.buildDir);
  box.write({ 'meson.build': writing(2) + line });
  const result = configureBox(box, { options: { werror: true } });
  expect(result.graph).toBeUndefined();
  expect(result.error).toMatchObject({ file: `${box.sourceDir}/meson.build`, line: 3 });
  expect(contentOf(box.buildDir)).toEqual(before);
  expect(box.read('build/meson-logs/meson-log.txt')).toContain('ERROR');
});

test('a setup that changes nothing rewrites nothing', () => {
  const box = new Sandbox({ 'meson.build': writing(1) });
  const times = () => contentOf(box.buildDir).map(([name]) => fs.statSync(`${box.buildDir}/${name}`).mtimeMs);
  configureBox(box);
  const before = times();
  configureBox(box);
  expect(times()).toEqual(before);
});

test('the environment is that of the first setup, until a wipe', () => {
  const box = new Sandbox({ 'meson.build': "project('p')\nmessage(get_option('pkg_config_path'))" });
  const under = (path: string, wipe = false) => configureBox(box, { env: { PKG_CONFIG_PATH: path }, wipe }).messages;
  expect([under('/a'), under('/b'), under('/c', true)].flat()).toEqual(["['/a']", "['/a']", "['/c']"]);
});

test('a remembered value that the project no longer takes is passed over', () => {
  const combo = (choices: string) => `option('a', type: 'combo', choices: [${choices}])\n`;
  const box = new Sandbox({
    'meson.build': "project('p')\nmessage(get_option('a'))",
    'meson_options.txt': `${combo("'x', 'y'")}option('b', type: 'string')`,
  });
  expect(configureBox(box, { options: { a: 'y', b: '1' } }).messages).toEqual(['y']);
  box.write({ 'meson_options.txt': combo("'x'") });
  const { messages, diagnostics } = configureBox(box);
  expect(messages).toEqual(['x']);
  expect(diagnostics.map(({ severity }) => severity)).toEqual(['warning', 'warning']);
  expect(configureBox(box, { options: { b: '1' } }).error?.message).toBe("there is no option 'b'");
});

test('a module of the caller can be imported', () => {
  const GREET = signature({ doc: 'Greets.', returns: 'str', positional: { name: str } });
  class Greeter extends Module {
    readonly typeName = 'greeter';

    @typedKwargs(GREET)
    greet(call: Call, { name }: Args<typeof GREET>) {
      return `${call.project.name} greets ${name}`;
    }
  }
  const box = new Sandbox({ 'meson.build': "project('p')\nmessage(import('greeter').greet('you'))" });
  const modules = { greeter: { doc: 'Greetings.', create: () => new Greeter() } };
  expect(configureBox(box, { modules }).messages).toEqual(['p greets you']);
});

test('machine files are remembered until an empty list drops them', () => {
  const box = new Sandbox({
    'meson.build': "project('p')\nmessage(meson.get_external_property('who', 'nobody'))",
    'n.ini': "[properties]\nwho = 'me'\n",
  });
  const messages = [['n.ini'], undefined, []].flatMap((nativeFiles) => configureBox(box, { nativeFiles }).messages);
  expect(messages).toEqual(['me', 'me', 'nobody']);
});

test.each<[object, string]>([
  [{ buildDir: undefined }, 'buildDir'],
  [{ options: { prefix: null } }, "option 'prefix'"],
  [{ options: { force_fallback_for: [1] } }, "option 'force_fallback_for'"],
  [{ moduleFiles: 'm.cjs' }, 'moduleFiles'],
  [{ selfCommand: [] }, 'selfCommand'],
  [{ stepLimit: NaN }, 'stepLimit'],
])('a request with %j is refused', (request, field) => {
  const box = new Sandbox({ 'meson.build': "project('p')" });
  expect(() => configureBox(box, request)).toThrow(`the request's ${field} must be`);
});

test('planSteps refuses a graph of another version', () => {
  const { graph } = configureBox(new Sandbox({ 'meson.build': "project('p')" }));
  expect(planSteps(graph!).defaultGroup).toBe('all');
  expect(() => planSteps({ ...graph!, version: 2 as 1 })).toThrow('takes a graph of version 1, not 2');
});

test('under Electron, the build starts kaon as Node', () => {
  const box = new Sandbox({ 'meson.build': "project('p')" });
  process.versions['electron'] = '30.0.0';
  try {
    configureBox(box);
  } finally {
    delete process.versions['electron'];
  }
  expect(box.read('build/build.ninja')).toMatch(/env '?ELECTRON_RUN_AS_NODE=1/);
  box.write({ 'meson.build': "project('p')\nmessage('again')" });
  expect(box.ninja()).toContain('Message: again');
});
