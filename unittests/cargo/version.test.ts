import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BuildError } from '../../src/diagnostics/diagnostic.js';
import { apiOf, apiOfRequirement, compareVersions, matchesRequirement } from '../../src/cargo/index.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { PROPERTY_RUNS, registryConfig } from './oracle.js';

const number = fc.constantFrom('0', '0', '1', '1', '2', '10');
const pre = fc.constantFrom('', '', '', '-alpha', '-alpha.2', '-alpha.10', '-alpha.x', '-1', '-rc-1', '+meta', '-rc+5');
const release = fc.tuple(number, number, number);
const mostly = (usual: string[], rare: string[]) =>
  fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 15 }, { arbitrary: fc.constantFrom(...rare), weight: 1 });

/** A version and a requirement that is close to it, since distant ones test little. */
const question = release.chain((base) => {
  const near = fc.tuple(...base.map((part) => fc.oneof(fc.constant(part), fc.constant(part), number)));
  const comparator = fc
    .tuple(
      mostly(['', '^', '~', '=', '>', '>=', '<', '<='], ['==', '=>', '~>', 'v']),
      mostly(['', ' '], ['  ', '0', '\t']),
      near,
      fc.integer({ min: 1, max: 5 }),
      pre,
      mostly(['', '', '.*'], ['.x', '.X', '.*.*', '.*.1', '.', '-a', '-01']),
    )
    .map(
      ([operator, gap, parts, length, suffix, tail]) =>
        operator + gap + parts.slice(0, length).join('.') + (length >= 3 ? suffix : tail),
    );
  const requirement = fc
    .tuple(
      fc.array(fc.oneof({ arbitrary: comparator, weight: 30 }, fc.constant('*')), { minLength: 1, maxLength: 2 }),
      mostly([',', ', '], [' ', ' , ', ',,']),
    )
    .map(([comparators, separator]) => comparators.join(separator));
  return fc.tuple(
    requirement,
    pre.map((suffix) => base.join('.') + suffix),
  );
});

/** Cargo picks version 2 of a wrapper if it can meet that one's requirement, and else version 1. */
function cargoAnswers(questions: [string, string][]): boolean[] {
  const entry = (name: string, vers: string, deps: object[] = []) =>
    JSON.stringify({ name, vers, deps, cksum: '0'.repeat(64), features: {} });
  const box = new Sandbox({
    '.cargo/config.toml': registryConfig('local-registry = "registry"'),
    'src/lib.rs': '',
    'Cargo.toml': `[package]\nname = "top"\n[dependencies]\n${questions.map((_, n) => `wrap${n} = "*"`).join('\n')}`,
  });
  for (const [n, [req, version]] of questions.entries()) {
    const dependency = { name: `leaf${n}`, req, features: [], optional: false, default_features: true };
    box.write({
      [`registry/index/le/af/leaf${n}`]: entry(`leaf${n}`, version),
      [`registry/index/wr/ap/wrap${n}`]: `${entry(`wrap${n}`, '1.0.0')}\n${entry(`wrap${n}`, '2.0.0', [dependency])}`,
    });
  }
  box.must(['cargo', 'generate-lockfile', '--offline'], { cwd: 'src', env: { CARGO_HOME: join(box.root, 'home') } });
  const lock = box.read('src/Cargo.lock');
  return questions.map((_, n) => lock.includes(`name = "leaf${n}"`));
}

function kaonAnswer([requirement, version]: [string, string]): boolean {
  try {
    return matchesRequirement(requirement, version);
  } catch (error) {
    if (error instanceof BuildError) return false;
    throw error;
  }
}

test('requirements match the versions that Cargo says they match', { timeout: 600_000 }, (context) => {
  needsTools(context, 'cargo');
  const property = fc.property(fc.array(question, { minLength: 400, maxLength: 400 }), (questions) => {
    const answers = cargoAnswers(questions);
    expect(new Set(answers).size).toBe(2);
    expect(questions.filter((each, n) => kaonAnswer(each) !== answers[n])).toEqual([]);
  });
  fc.assert(property, { numRuns: PROPERTY_RUNS, endOnFailure: true });
});

test.for([
  ['=1.2', '1.2.9', '1.3.0'],
  ['>1.2', '1.3.0', '1.2.9'],
  ['<=1.2', '1.2.9', '1.3.0'],
  ['0.0', '0.0.7', '0.1.0'],
  ['0.0.3', '0.0.3', '0.0.4'],
  ['0', '0.9.0', '1.0.0'],
  ['~1', '1.9.0', '2.0.0'],
  ['1.*', '1.9.0', '2.0.0'],
  ['*', '3.0.0', '3.0.0-rc'],
  ['>=1.0.0-alpha.2', '1.0.0-alpha.10', '1.0.1-alpha.10'],
])('%s takes %s but not %s', ([requirement, taken, refused]) => {
  expect([taken, refused].map((version) => matchesRequirement(requirement!, version!))).toEqual([true, false]);
});

test('versions sort with pre-releases first', () => {
  const sorted = ['0.9.0', '1.0.0-2', '1.0.0-10', '1.0.0-a', '1.0.0-a.1', '1.0.0', '1.10.0'];
  expect(sorted.toReversed().sort(compareVersions)).toEqual(sorted);
});

test('the API is the part that compatible versions share', () => {
  expect(['2.1.0', '0.4.1', '0.0.3', '1'].map(apiOf)).toEqual(['2', '0.4', '0', '1']);
  expect(['0.4', '<3, >=2.1', '*'].map(apiOfRequirement)).toEqual(['0.4', '2', undefined]);
});
