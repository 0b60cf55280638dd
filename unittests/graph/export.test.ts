import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newTab } from '../support/browser.js';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';

const GRAPH = [process.execPath, CLI, 'graph', 'build'];

function project() {
  const sandbox = new Sandbox({
    'meson.build': `project('shop', 'c', version: '1.2')
base = subproject('base').get_variable('dep')
tool = executable('tool', 'tool.c')
table = generator(tool, arguments: ['@OUTPUT@'], output: '@BASENAME@.h').process('table.txt')
core = static_library('core', 'basket.c', table, dependencies: base)
app = executable('app', 'tool.c', link_with: core, dependencies: [base, dependency('threads')])
test('smoke', app)
alias_target('everything', custom_target('report', output: 'report.txt', command: [app], capture: true))
foreach i : range(12)
  executable(f'user@i@', 'tool.c', link_with: core)
endforeach
`,
    'subprojects/base/meson.build':
      "project('base', 'c')\ndep = declare_dependency(link_with: library('base', 'b.c'))\n",
    ...{ 'subprojects/base/b.c': '', 'tool.c': '', 'basket.c': '', 'table.txt': '' },
  });
  sandbox.setup();
  return sandbox;
}

test('Graphviz reads the DOT, which has each need that no other implies', (context) => {
  needsTools(context, 'dot');
  const sandbox = project();
  const input = sandbox.must([...GRAPH, '--format', 'dot']);
  const { objects, edges } = JSON.parse(sandbox.must(['dot', '-Tjson0'], { input }));
  const nameOf = (index: number): string => objects[index].label.split('\\n')[0];
  const arrows: string[] = edges.map(({ tail, head }: Record<string, number>) => `${nameOf(tail!)} ${nameOf(head!)}`);
  expect(arrows.filter((arrow) => !arrow.startsWith('user')).sort()).toEqual([
    'app core',
    'app threads',
    'core base',
    'core tool',
    'everything report',
    'report app',
  ]);
  expect(objects[0]).toMatchObject({ label: 'base', nodes: [expect.any(Number)] });

  sandbox.must([...GRAPH, '-o', 'out/graph.dot']);
  expect(sandbox.read('out/graph.dot')).toBe(`${input}\n`);
  sandbox.must(['mkfifo', 'pipe']);
  expect(sandbox.run([...GRAPH, '-o', 'pipe']).output).toContain("'pipe' is not a regular file");
  expect(sandbox.kaon(['graph', 'src']).output).toContain('is not a build folder');
});

test('the page can be searched and followed by keyboard, and says where a target is declared', async (context) => {
  const { page, open } = await newTab(context);
  const sandbox = project();
  sandbox.must([...GRAPH, '-o', 'graph.html']);
  await open(join(sandbox.root, 'graph.html'));
  const shown = () => page.locator('h2').textContent();
  const names = (selector: string) => page.locator(`${selector} .name`).allTextContents();
  const press = async (...keys: string[]) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await page.focus('#search');
  await page.keyboard.type('BASKET.c');
  expect(await names('#results')).toEqual(['core']);
  expect(await page.locator('header').textContent()).toContain("meson.build:5core = static_library('core', 'basket.c'");
  expect(await names('[aria-label="Needs"]')).toEqual(['base', 'tool']);
  expect(await names('[aria-label="Needed by"]')).toHaveLength(13);
  await page.getByText('2 more through these').press('Enter');
  await expect.poll(() => names('details')).toEqual(['report', 'everything']);
  await page.getByRole('button', { name: '5 more' }).press('Enter');
  expect(await names('.drawing')).toHaveLength(17);
  expect(await page.locator('.drawing path').count()).toBe(16);

  await press('Tab', 'Enter');
  await expect.poll(shown).toBe('base');
  expect(await page.locator('header').textContent()).toContain('subprojects/base/meson.build:2');
  await page.goBack();
  await expect.poll(shown).toBe('core');
  await press('/', 'u', 's', 'ArrowDown', 'ArrowDown', 'ArrowUp');
  expect(await shown()).toBe('user1');
  await page.reload();
  expect(await shown()).toBe('user1');
  await page.fill('#search', '');
  await page.selectOption('#kind', 'dependency');
  expect(await names('#results')).toEqual(['threads']);

  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const light = await background();
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background()).not.toBe(light);

  sandbox.write({ 'meson.build': `# One line more.\n${sandbox.read('src/meson.build')}` });
  expect(sandbox.must([...GRAPH, '--format', 'html'])).not.toContain("static_library('core'");
});
