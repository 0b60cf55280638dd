import { join } from 'node:path';
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitWords } from '../../src/host/shell-words.js';
import type { Graph } from '../../src/index.js';
import { newTab } from '../support/browser.js';
import { configureBox } from '../support/configure.js';
import { CLI, Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { awkwardName, awkwardText, literal, RUNS, several } from './awkward.js';

const KAON = [process.execPath, CLI];
const oneLine = awkwardText.filter((text) => !/[\n\r]/.test(text));

function elementsNamed(name: string, node: XmlElement): XmlElement[] {
  const children = node.children.filter((child) => child instanceof XmlElement);
  return node.name === name ? [node] : children.flatMap((child) => elementsNamed(name, child));
}

/** As a format shows the control characters that it cannot hold. */
function withCodes(text: string, characters: RegExp) {
  return text.replace(characters, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

test("tests' names and output stay text in JSON and JUnit", () => {
  // Meson gives a colon in a test's name another meaning.
  const property = fc.property(
    several(
      awkwardText.filter((text) => !text.includes(':')),
      20,
    ),
    (texts) => {
      const names = texts.map((text) => `<${text}>`);
      const sandbox = new Sandbox({
        'meson.build': `project('p')
        foreach name : ${literal(names)}
          test(name, find_program('printf'), args: ['%s', name], is_parallel: false)
        endforeach`,
      });
      sandbox.setup();
      sandbox.must([...KAON, 'test', '-C', 'build']);
      expect(JSON.parse(sandbox.read('build/meson-info/intro-tests.json'))).toMatchObject(
        names.map((name) => ({ name })),
      );
      const log = sandbox.read('build/meson-logs/testlog.json').trimEnd().split('\n');
      expect(log.map((line) => JSON.parse(line))).toMatchObject(
        names.map((name) => ({ name: `p:${name}`, stdout: name })),
      );
      const cases = elementsNamed('testcase', parseXml(sandbox.read('build/meson-logs/testlog.junit.xml')).root!);
      const shown = names.map((name) => withCodes(name, /[^\P{Cc}\t\n\r\x7f]/gu));
      expect(cases.map(({ attributes, text }) => [attributes['name'], text])).toEqual(
        shown.map((name) => [`p:${name}`, name]),
      );
    },
  );
  fc.assert(property, RUNS);
}, 0);

test("targets' names stay text in the graph's JSON, DOT and HTML", async (context) => {
  needsTools(context, 'dot');
  const { page, open } = await newTab(context);
  const property = fc.asyncProperty(several(oneLine, 40), awkwardText, async (texts, title) => {
    const names = texts.map((text) => `<${text}>`);
    const sandbox = new Sandbox({
      'meson.build': `project(${literal(`<${title.replaceAll(':', '')}>`)})\n${names
        .map((name, index) => `custom_target(${literal(name)}, output: 'o${index}', command: ['true'])\n`)
        .join('')}`,
    });
    sandbox.setup();
    const exported = (...flags: string[]) => sandbox.must([...KAON, 'graph', 'build', ...flags]);
    const { targets, projects } = JSON.parse(exported()) as Graph;
    expect(targets.map(({ name }) => name)).toEqual(names);

    const drawing = JSON.parse(sandbox.must(['dot', '-Tjson'], { input: exported('--format=dot') }));
    const labels = drawing.objects.map(
      ({ _ldraw_ }: { _ldraw_: { text?: string }[] }) => _ldraw_.find((step) => step.text)?.text,
    );
    expect(labels).toEqual(names.map((name) => withCodes(name, /\p{Cc}/gu)));

    exported('-o', 'graph.html');
    await open(join(sandbox.root, 'graph.html'));
    expect(await page.locator('h1').textContent()).toBe(projects[0]!.name);
    expect((await page.locator('#results .name').allTextContents()).sort()).toEqual(names.toSorted());
    const row = page.locator('#results a').first();
    await row.click();
    await page.reload();
    expect(await page.locator('h2').textContent()).toBe(await row.locator('.name').textContent());
  });
  await fc.assert(property, RUNS);
}, 0);

test('folders, names and arguments stay text through pkg-config', (context) => {
  needsTools(context, 'pkg-config');
  // `${x}` is a reference to a variable, but in the prefix.
  const [name, word] = [awkwardName, oneLine].map((texts) => texts.filter((text) => !text.includes('${')));
  const property = fc.property(
    awkwardName,
    several(name!, 3),
    several(word!, 30),
    (prefix, [folder, library, prose], words) => {
      const flags = words.map((text, index) => `-DT${index}=${text}`);
      const sandbox = new Sandbox({
        'l.c': '',
        'meson.build': `project('p', 'c')
        import('pkgconfig').generate(shared_library(${literal(library!)}, 'l.c'), filebase: 'l', subdirs: ${literal(folder!)},
          version: '1', description: ${literal(`<${prose}\n>`)}, libraries: declare_dependency(compile_args: ${literal(flags)}))`,
      });
      expect(configureBox(sandbox, { options: { prefix: `/${prefix}`, libdir: 'lib' } }).error).toBeUndefined();
      const env = { PKG_CONFIG_LIBDIR: join(sandbox.buildDir, 'meson-private') };
      // pkgconf puts a backslash before each byte of a character.
      sandbox.must(['sh', '-c', 'pkg-config --cflags --libs l | iconv -f latin1 -t utf8 > flags'], { env });
      const bytes = splitWords(sandbox.read('flags')).map((text) => Buffer.from(text, 'latin1').toString());
      expect(bytes.toSorted()).toEqual(
        [`-I/${prefix}/include/${folder}`, ...flags, `-L/${prefix}/lib`, `-l${library}`].sort(),
      );
      expect(sandbox.must(['pkg-config', '--list-all'], { env })).toContain(`<${prose!.trimEnd()} >`);
    },
  );
  fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns * 2 });

  const broken = "project('p')\nimport('pkgconfig').generate(name: 'a', description: 'b', extra_cflags: '-DA=\\n')";
  expect(configureBox(new Sandbox({ 'meson.build': broken })).error).toMatchObject({
    message: expect.stringContaining('cannot hold a line break'),
    line: 2,
  });
}, 0);
