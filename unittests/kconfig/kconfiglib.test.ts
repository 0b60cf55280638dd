import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomKconfig } from '../../scripts/kconfig/random-kconfig.js';
import { flattenTree } from '../../src/kconfig/flatten.js';
import { Sandbox } from '../support/sandbox.js';
import { needs } from '../support/tools.js';
import { resolveIn } from './trees.js';

const SEEDS = Array.from({ length: 100 }, (_, index) => String(index + 1));
const ORACLE = `
import sys, kconfiglib
for seed in sys.argv[1:]:
    for name in ('Kconfig', 'flat'):
        tree = kconfiglib.Kconfig(f'{seed}/{name}', warn=False)
        tree.load_config(f'{seed}/start')
        tree.write_config(f'{seed}/{name}.out', header='')
`;

test('random trees get the .config that Kconfiglib gives them, also as a front end sees them', (context) => {
  const box = new Sandbox();
  needs(context, 'the Python package kconfiglib', box.run(['python3', '-c', 'import kconfiglib']).status === 0);
  const ours = SEEDS.map((seed) => {
    const { kconfig, config } = randomKconfig(Number(seed), 'kconfiglib');
    box.write({ [`${seed}/Kconfig`]: kconfig, [`${seed}/start`]: config });
    const { text, configuration } = resolveIn(join(box.sourceDir, seed), config);
    box.write({ [`${seed}/flat`]: flattenTree(configuration.tree) });
    return text.split('\n').slice(4).join('\n');
  });
  box.must(['python3', '-c', ORACLE, ...SEEDS], { cwd: 'src' });
  SEEDS.forEach((seed, index) => {
    for (const name of ['Kconfig', 'flat'])
      expect.soft(ours[index], `${name} of seed ${seed}`).toBe(box.read(`src/${seed}/${name}.out`));
  });
});
