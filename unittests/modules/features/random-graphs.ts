import fc from 'fast-check';

/**
 * Stands in for the compiler in the thousands of probes, and hands everything else to the real one. It refuses
 * `-fx-bad`, and a program is one line: `needs ARGUMENT` builds only with that argument, and `needs` alone always.
 */
export const QUICK_COMPILER = `#!/bin/sh
for word; do
  case $word in -fx-bad) exit 1 ;; -fx*) probe=yes ;; *.c) read -r first < "$word" ;; esac
done
case $first in
  needs) exit 0 ;;
  needs*) case "$* " in *"\${first#needs} "*) exit 0 ;; *) exit 1 ;; esac ;;
esac
[ -n "$probe" ] || exec cc "$@"
`;

const SIZE = 7;
const quote = (text: string) => `'${text}'`;
const list = (items: readonly string[]) => `[${items.join(', ')}]`;
const dict = (fields: Record<string, string | undefined>) =>
  `{${Object.entries(fields)
    .flatMap(([key, value]) => (value === undefined ? [] : [`'${key}': '${value}'`]))
    .join(', ')}}`;

const rarely = <T>(value: fc.Arbitrary<T>, oneIn: number) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: oneIn - 1 }, { arbitrary: value, weight: 1 });
const upTo = <T>(maxLength: number, item: fc.Arbitrary<T>) => fc.array(item, { maxLength });

function entry(values: string[], matches: string[], filters: string[]) {
  const val = fc.constantFrom(...values);
  const replacing = fc.record({
    val,
    match: fc.constantFrom(...matches),
    mfilter: fc.constantFrom(undefined, ...filters),
    mjoin: fc.constantFrom(undefined, '_'),
  });
  return fc.oneof(val.map(quote), val.map(quote), replacing.map(dict), fc.constant("''"));
}

const argument = entry(
  ['-fx1', '-fx2', '-fx3', '-fx=a', '-fx=b+p', '-fx=c+q+r'],
  ['-fx=', '-fx[12]', '.*\\+', 'x', '-fx.$'],
  ['\\+.*', '\\+(\\w)', '([0-9])|=(\\w)', 'q?'],
);
const detected = entry(['D1', 'D2', 'E'], ['D', 'F[0-3]', '.*'], ['[0-9]', '([A-Z])([0-9])?']);
const program = fc.constantFrom('needs', 'needs -fx1', 'needs -fx2', 'needs -fx-never');
const index = fc.nat(SIZE - 1);
const someFeatures = fc.array(index, { minLength: 1, maxLength: 3 });

const feature = fc.record({
  interest: fc.nat(3),
  implies: upTo(2, index),
  group: upTo(2, fc.constantFrom('G1', 'G2', 'G3').map(quote)),
  args: fc.tuple(upTo(3, argument), rarely(fc.constant("'-fx-bad'"), 25)),
  detect: rarely(upTo(3, detected), 2),
  testCode: rarely(fc.oneof(fc.constant('needs'), program), 3),
  extraTests: rarely(fc.record({ T1: program, T2: fc.option(program, { nil: undefined }) }), 4),
  disable: rarely(fc.constant('off'), 20),
});

const graph = fc.record({
  features: fc.array(feature, { minLength: SIZE, maxLength: SIZE }),
  /** Interests with no ties, or none to use each feature's own. */
  ranks: fc.option(fc.uniqueArray(fc.nat(12), { minLength: SIZE, maxLength: SIZE }), { nil: undefined, freq: 3 }),
  backEdges: fc.oneof(fc.constant([]), upTo(3, fc.tuple(index, index))),
  questions: fc.array(
    fc.record({
      features: someFeatures,
      anyfet: fc.boolean(),
      forced: rarely(upTo(2, fc.constantFrom('-fx1', '-fx2', '', '-fx-bad').map(quote)), 5),
      /** A change that is made before the question, which earlier answers must not outlive. */
      change: rarely(
        fc.tuple(index, fc.constantFrom("disable: 'late'", "disable: ''", "args: '-fx1'", "group: 'G4'")),
        6,
      ),
    }),
    { minLength: 4, maxLength: 4 },
  ),
  sorted: upTo(SIZE, index),
  baseline: rarely(upTo(2, index), 2),
  dispatch: upTo(4, someFeatures),
});

export type FeatureGraph = typeof graph extends fc.Arbitrary<infer T> ? T : never;
export type Tool = 'kaon' | 'numpy';

export function randomGraphs(seed: number, count: number): FeatureGraph[] {
  return fc.sample(graph, { seed, numRuns: count, unbiased: true });
}

const named = (indexes: readonly number[]) => list(indexes.map((at) => `F${at}`));

function printNames(label: string, expression: string) {
  return `names = []\nforeach one : ${expression}\n  names += one.get('name')\nendforeach\nmessage('${label}', names)`;
}

function declarations({ features, ranks, backEdges }: FeatureGraph, tool: Tool) {
  const earlier = (at: number) => (at === 0 ? [] : features[at]!.implies.map((other) => other % at));
  const created = features.map(({ interest, group, args, detect, testCode, extraTests, disable }, at) => {
    // NumPy's Meson orders equal interests by hash. So it is given ones that spell out the order of creation.
    const rank = ranks?.[at] ?? (tool === 'numpy' ? interest * SIZE + at : interest);
    const keywords = Object.entries({
      implies: named(earlier(at)),
      group: list(group),
      args: list(args.flat().filter((item) => item !== undefined)),
      detect: detect && list(detect),
      test_code: testCode && quote(testCode),
      extra_tests: extraTests && dict(extraTests),
      disable: disable && quote(disable),
    }).flatMap(([name, value]) => (value === undefined ? [] : [`${name}: ${value}`]));
    return `F${at} = features.new('F${at}', ${rank}, ${keywords.join(', ')})`;
  });
  return [...created, ...backEdges.map(([from, to]) => `F${from}.update(implies: ${named([...earlier(from), to])})`)];
}

/** The build file for one graph. The three places where it differs between the tools allow for kaon's corrections. */
export function buildFileOf(graph: FeatureGraph, id: string, tool: Tool) {
  // In a cycle, what NumPy's Meson has cached lacks implied features. Its uncached answer is the right one.
  const cached = `cached: ${tool === 'kaon' || graph.backEdges.length === 0}`;
  const lines = declarations(graph, tool);
  for (const { features, anyfet, forced, change } of graph.questions) {
    if (change) lines.push(`F${change[0]}.update(${change[1]})`);
    const keywords = [`anyfet: ${anyfet}`, cached, ...(forced ? [`force_args: ${list(forced)}`] : [])];
    lines.push(`message('${id} test', features.test(${named(features)}, ${keywords.join(', ')}))`);
    for (const method of ['implicit', 'implicit_c'])
      lines.push(printNames(`${id} ${method}`, `features.${method}(${named(features)})`));
  }

  if (graph.ranks) {
    const dispatch = list(graph.dispatch.map((target) => (target.length === 1 ? `F${target[0]}` : named(target))));
    const baseline = graph.baseline ? `baseline: ${named(graph.baseline)}, ` : '';
    const keywords = `${baseline}dispatch: ${dispatch}, keep_sort: true, prefix: 'P_', c_args: ['-fx-own'], ${cached}`;
    lines.push(`features.multi_targets('${id}.h', 'kernel.c', ${keywords}).static_lib('${id}')`);
  } else lines.push(...graph.features.map(({ interest }, at) => `F${at}.update(interest: ${interest})`));

  // Its sort() keeps equals in the order given, so it is given them in order of creation.
  const sorted = [0, ...graph.sorted].toReversed();
  const given = named(tool === 'numpy' && !graph.ranks ? sorted.toSorted() : sorted);
  for (const reverse of [false, true])
    lines.push(printNames(`${id} sort`, `features.sort(${given}, reverse: ${reverse})`));
  return lines.join('\n');
}
