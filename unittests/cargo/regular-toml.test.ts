import fc from 'fast-check';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { parseRegularToml } from '../../src/cargo/regular-toml.js';

test('reads the form that Cargo writes', () => {
  const text = String.raw`# generated

[package]
description = """
Two
lines"""
authors = [
    "A \"B\" C",
    'x\y',
]
publish = false

[target.'cfg(target_os = "linux")'.dependencies.libc]
features = []

[[test]]
priority = -1

[[test]]`;
  expect(parseRegularToml(text)).toEqual({
    package: { description: 'Two\nlines', authors: ['A "B" C', 'x\\y'], publish: false },
    target: { 'cfg(target_os = "linux")': { dependencies: { libc: { features: [] } } } },
    test: [{ priority: -1 }, {}],
  });
});

test('whatever it accepts, the full parser accepts with the same result', () => {
  const key = fc.constantFrom('a', 'b', '"a"', "'b'", '"a.b"', '""', '1', '__proto__', String.raw`"\\"`, 'é');
  const path = fc.array(key, { minLength: 1, maxLength: 3 }).map((keys) => keys.join('.'));
  const value = fc.constantFrom(
    ...['0', '-0', '01', '-12', '1.5', '1234567890123', 'true', 'truer', '{}', '[{}]', '[[]]', '[]', '[,]'],
    ...['""', '"x"', '"\t"', '"\x7f"', String.raw`"\n\""`, String.raw`"\/"`, String.raw`'\n'`, "'''x'''", '"a" "b"'],
    ...['"""\n"""', '"""\n\n[a]\n"""', '"""\nx""""', '"""\n\\n"""', `["a,]", 'b"',\n]`, '["a" "b"]', '["a"] # c'],
  );
  const line = fc.oneof(
    fc.tuple(key, value).map((pair) => pair.join(' = ')),
    path.map((keys) => `[${keys}]`),
    path.map((keys) => `[[${keys}]]`),
    fc.constantFrom('', '# [a]', '#\x01', '[[a]', '[a]]', 'a.b = 1'),
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
      const data = parseRegularToml(lines.join('\n'));
      if (data === undefined) return;
      accepted++;
      expect(JSON.stringify(data)).toBe(JSON.stringify(parse(lines.join('\n'))));
    }),
    { numRuns: 10_000, seed: 1 },
  );
  expect(accepted).toBeGreaterThan(2000);
});
