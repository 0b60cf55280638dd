import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesPlatform, parseCfgOutput } from '../../src/cargo/index.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { crate, platformOf, PROPERTY_RUNS } from './oracle.js';

const TRIPLES = ['x86_64-unknown-linux-gnu', 'i686-pc-windows-msvc', 'wasm32-unknown-emscripten'];
const gap = fc.constantFrom('', '', ' ');
const leaf = fc.oneof(
  fc.constantFrom(
    'unix',
    'windows',
    'r#unix',
    'true',
    'false',
    'r#true',
    'r#all',
    'nothing',
    'target_os',
    'target_has_atomic',
  ),
  fc
    .tuple(
      fc.constantFrom(
        ['target_family', 'unix'],
        ['target_family', 'wasm'],
        ['target_has_atomic', '8'],
        ['target_has_atomic', 'ptr'],
        ['target_has_atomic', '128'],
        ['target_feature', 'sse2'],
        ['target_feature', 'fxsr'],
        ['target_env', ''],
        ['target_os', 'linux'],
        ['target_os', 'a, b)'],
        ['unix', ''],
        ['true', 'x'],
      ),
      gap,
    )
    .map(([[key, value], space]) => `${key}${space}=${space}"${value}"`),
);
const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    leaf,
    tie('expression').map((inner) => `not(${inner})`),
    fc
      .tuple(
        fc.constantFrom('all', 'any'),
        gap,
        fc.array(tie('expression'), { maxLength: 3 }),
        fc.constantFrom('', ','),
      )
      .map(
        ([word, space, list, comma]) => `${word}${space}(${list.join(`,${space}`)}${list.length ? comma : ''}${space})`,
      ),
  ),
}));

/** Each key turns on a feature of its own in one dependency. */
function askCargo(keys: string[], triple: string) {
  const tables = keys.map((key, n) => `[target.'${key}'.dependencies]\nleaf = { path = "leaf", features = ["f${n}"] }`);
  const box = new Sandbox({
    ...crate('.', 'top', tables.join('\n')),
    ...crate('leaf', 'leaf', `[features]\n${keys.map((_, n) => `f${n} = []`).join('\n')}`),
  });
  return box.run(['cargo', 'tree', '--offline', '--target', triple, '--format', '{f}'], { cwd: 'src' });
}

test.for(TRIPLES)('conditions hold on %s when Cargo says that they do', { timeout: 600_000 }, (triple, context) => {
  needsTools(context, 'cargo', 'rustc');
  const property = fc.property(fc.uniqueArray(expression, { minLength: 150, maxLength: 150 }), (expressions) => {
    const keys = [...TRIPLES, ...expressions.map((text) => `cfg(${text})`)];
    const { status, stdout, stderr } = askCargo(keys, triple);
    expect(status, stderr).toBe(0);
    const features = new Set(stdout.match(/f\d+/g));
    expect(keys.filter((key, n) => matchesPlatform(key, platformOf(triple)) !== features.has(`f${n}`))).toEqual([]);
  });
  fc.assert(property, { numRuns: PROPERTY_RUNS, endOnFailure: true });
});

test.for([
  'cfg()',
  'cfg(a, b)',
  'cfg(a,)',
  'cfg(not(a,))',
  'cfg(not())',
  'cfg(all(,))',
  'cfg(all)',
  'cfg(a = b)',
  'cfg(a = "b)',
  'cfg(a-b)',
  'cfg(a',
])('%s is refused, as by Cargo', (key, context) => {
  needsTools(context, 'cargo');
  expect(askCargo([key], TRIPLES[0]!).stderr).toContain('failed to parse');
  expect(() => matchesPlatform(key, { triple: '', cfg: parseCfgOutput('a') })).toThrow(key);
});
