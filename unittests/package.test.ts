import { join } from 'node:path';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { commitAll } from './support/git.js';
import { REPOSITORY, Sandbox } from './support/sandbox.js';

const TSC = join(REPOSITORY, 'node_modules/typescript/bin/tsc');
const EXAMPLES = join(REPOSITORY, 'examples/embedding');

/** Each gives what `npm install` is to install, from the sandbox's `checkout`. */
const SOURCES = {
  'npm pack'(box: Sandbox) {
    fs.symlinkSync(join(REPOSITORY, 'node_modules'), join(box.root, 'checkout/node_modules'));
    const tarball = box
      .must(['npm', 'pack', '--silent', '--pack-destination=..'], { cwd: 'checkout' })
      .split('\n')
      .at(-1);
    return ['--offline', '--omit=optional', join(box.root, tarball!)];
  },
  'a git URL'(box: Sandbox) {
    commitAll(box, 'checkout');
    return ['--prefer-offline', `git+file://${box.root}/checkout`];
  },
};

/** Installs the package in the sandbox's source folder. */
function install(box: Sandbox, source: keyof typeof SOURCES) {
  const names = box.must(['git', 'ls-files', '-z', '-co', '--exclude-standard', ':!test cases'], { cwd: REPOSITORY });
  for (const name of names.split('\0').filter((name) => name && fs.existsSync(join(REPOSITORY, name)))) {
    fs.copySync(join(REPOSITORY, name), join(box.root, 'checkout', name));
  }
  box.must(['npm', 'install', '--no-audit', '--no-fund', ...SOURCES[source](box)], { cwd: 'src' });
  fs.removeSync(join(box.root, 'checkout'));
  for (const name of ['ninja-runtime', '@types/node']) {
    const path = join(box.sourceDir, 'node_modules', name);
    if (!fs.existsSync(path)) fs.ensureSymlinkSync(join(REPOSITORY, 'node_modules', name), path);
  }
}

function blocksOf(language: string) {
  const manual = fs.readFileSync(join(REPOSITORY, 'docs/embedding.md'), 'utf8');
  return [...manual.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(([, code]) => code!);
}

/** Each program as an ES module, and as CommonJS unless it awaits at its top level. */
function inBothForms(programs: (readonly [name: string, code: string])[]) {
  const forms = (code: string) => (/^const .* = await /m.test(code) ? ['mts'] : ['mts', 'cts']);
  return Object.fromEntries(programs.flatMap(([name, code]) => forms(code).map((form) => [`${name}.${form}`, code])));
}

function project(files: string[], types: string[]) {
  const compilerOptions = { strict: true, target: 'ES2023', module: 'Node16', types, skipDefaultLibCheck: true };
  return JSON.stringify({ compilerOptions, files });
}

const making = (name: string) =>
  `project('p')\ncustom_target(output: '${name}', command: ['/bin/sh', '-c', ': > ${name}'], build_by_default: true)\n`;

// A git install fetches every development dependency, so only `npm run package` tries that.
const sources = process.env['KAON_TEST_GIT_INSTALL'] ? (['npm pack', 'a git URL'] as const) : (['npm pack'] as const);

test.each(sources)('installed from %s, the command and the library work', { timeout: 900_000 }, (source) => {
  const manual = inBothForms(blocksOf('ts').map((code, index) => [`manual${index}`, code]));
  const names = fs.readdirSync(EXAMPLES).filter((name) => name.endsWith('.ts'));
  const examples = inBothForms(names.map((name) => [name.slice(0, -3), fs.readFileSync(join(EXAMPLES, name), 'utf8')]));
  const box = new Sandbox({
    ...{ ...manual, ...examples, 'greeter.mjs': blocksOf('js')[0]! },
    ...{
      'manual.json': project(Object.keys(manual), []),
      'examples.json': project([...Object.keys(examples), 'backend/main.ts'], ['node']),
    },
    ...{ 'package.json': '{ "type": "module" }', 'meson.build': making('one') },
  });
  fs.copySync(join(REPOSITORY, 'examples/makefile-backend'), join(box.sourceDir, 'backend'));
  install(box, source);
  const run = (...argv: string[]) => box.must(argv, { cwd: 'src' });
  const kaon = (...args: string[]) => run(join(box.sourceDir, 'node_modules/.bin/kaon'), ...args);
  /** With no kaon or Ninja on the PATH. */
  const bare = (...args: string[]) => box.must([process.execPath, ...args], { cwd: 'src', env: { PATH: box.root } });

  const demo = join(box.root, 'demo');
  fs.copySync(join(REPOSITORY, 'examples/dot-product'), demo);
  kaon('setup', '../demo-build', demo);
  kaon('compile', '-C', '../demo-build');
  run('../demo-build/dot-product');

  for (const settings of ['manual.json', 'examples.json']) bare(TSC, '-p', settings);
  run(process.execPath, 'backend/main.js', '../make-build', demo);
  run('make', '-j2', '-C', '../make-build');
  run('../make-build/dot-product');
  expect(bare('-p', "require('kaon-build/schema/graph-1.json').$id")).toBe('urn:kaon:graph:1');
  const declared = box.read('src/node_modules/kaon-build/dist/index.d.cts');
  const values = declared.match(/(?<=^export declare (?:abstract )?(?:class|function|const) )\w+/gm)!.sort();
  expect(bare('-p', "Object.keys(require('kaon-build')).sort().join()")).toBe(values.join());

  const printed = Object.keys(manual)
    .map((name) => bare(name.replace(/ts$/, 'js')))
    .join('\n');
  for (const text of [join(box.sourceDir, 'build/one'), 'Build targets in project: 1', '/build/app']) {
    expect(printed).toContain(text);
  }
  box.write({ 'meson.build': making('two') });
  bare('node_modules/kaon-build/dist/cli.cjs', 'compile', '-C', 'build');
  expect(box.read('src/build/two')).toBe('');

  box.write({ 'meson.build': "project('p')\nmessage(import('greeter').greet('you'))\n" });
  bare(Object.keys(manual).at(-1)!.replace(/ts$/, 'js'));
  expect(box.read('src/build/meson-logs/meson-log.txt')).toContain('Message: p greets you');
  expect(kaon('setup', 'build', '--module', 'greeter.mjs')).toContain('Message: p greets you');

  for (const form of ['mjs', 'cjs']) {
    const [banner, build] = [join(EXAMPLES, 'project'), `../banner-${form}`];
    kaon('setup', '--module', `assets-module.${form}`, build, banner);
    kaon('compile', '-C', build);
    expect(run(`${build}/show`)).toBe('Built with a module from outside.');
    expect(run(process.execPath, `list-targets.${form}`, banner, build)).toContain('meson.build:4: executable show');
    expect(run(process.execPath, `deadline.${form}`, banner, build, '600')).toContain('Configured');
    expect(run(process.execPath, `deadline.${form}`, banner, build, '0')).toContain('Out of time');
    const input = "project('p', 'c', meson_version: '>=1.1')\nexecutable('unsaved', 'main.c')\n";
    expect(box.must([process.execPath, `src/editor.${form}`, demo], { input })).toBe('executable unsaved');
  }
});
