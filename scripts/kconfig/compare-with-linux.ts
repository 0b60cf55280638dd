// Compares `kaon kconfig` with the kernel's own tool, byte for byte, on the tree of Linux 6.1.
import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { positiveInteger } from '../../src/cli/subcommand.js';
import { NodeHost } from '../../src/host/node-host.js';
import { parseAssignments } from '../../src/kconfig/assignments.js';
import { Configuration } from '../../src/kconfig/configuration.js';
import { parseTree } from '../../src/kconfig/parsing/parse.js';
import { renderConfig, renderMinimalConfig } from '../../src/kconfig/write.js';
import { defconfigOf, kconfigEnvironment, linuxSource } from './linux-source.js';
import { randomKconfig } from './random-kconfig.js';

const KAON = [resolve(import.meta.dirname, '../../dist/cli.cjs'), 'kconfig'];
const TREE_COUNT = 200;
const ALL_CASES = ['x86_64', 'arm64', 'trees', ...Array.from({ length: 20 }, (_, index) => String(index + 1))];
const { args: chosen } = new Command('npm run kconfig-linux --')
  .argument(
    '[cases...]',
    'x86_64 or arm64 for a defconfig, trees for random trees, or the seed of a random partial configuration (default: all, with seeds 1 to 20)',
  )
  .parse();
const { source, conf } = linuxSource();
const scratch = fs.mkdtempSync(join(tmpdir(), 'kaon-kconfig-'));

function run(program: string, args: readonly string[], cwd: string, env: Record<string, string>): void {
  execaSync(program, args, { cwd, env: { ...env, KCONFIG_CONFIG: '.config' } });
}

/** A part of what the kernel's `randconfig` gives, from a tenth of its lines to nine tenths. */
function partialConfig(seed: number, env: Record<string, string>): string {
  run(conf, ['--randconfig', 'Kconfig'], scratch, { ...env, KCONFIG_SEED: String(seed) });
  const share = ((seed % 9) + 1) / 10;
  const isKept = (line: string): boolean =>
    createHash('sha1').update(`${seed} ${line}`).digest().readUint16BE() < share * 2 ** 16;
  return `${fs.readFileSync(join(scratch, '.config'), 'utf8').split('\n').filter(isKept).join('\n')}\n`;
}

function agrees(name: string, start: string, env: Record<string, string>): boolean {
  const [ours, theirs] = [join(scratch, name, 'kaon'), join(scratch, name, 'linux')];
  for (const folder of [ours, theirs]) fs.outputFileSync(join(folder, '.config'), start);
  run(conf, ['--olddefconfig', 'Kconfig'], theirs, env);
  run(conf, ['--savedefconfig=defconfig', 'Kconfig'], theirs, env);
  for (const action of ['olddefconfig', 'savedefconfig'])
    run(process.execPath, [...KAON, action, 'Kconfig'], ours, env);
  const differing = ['.config', 'defconfig'].filter(
    (file) => !fs.readFileSync(join(ours, file)).equals(fs.readFileSync(join(theirs, file))),
  );
  console.log(`${name}: ${differing.length === 0 ? 'the same' : `${differing.join(' and ')} differ`}`);
  return differing.length === 0;
}

/** Small trees reach corners of the language that the kernel's own does not. */
function treesAgree(): boolean {
  const host = new NodeHost();
  const seeds = Array.from({ length: TREE_COUNT }, (_, index) => index + 1);
  const differing = seeds.filter((seed) => {
    const cwd = join(scratch, `tree-${seed}`);
    const { kconfig, config } = randomKconfig(seed, 'linux');
    for (const [file, text] of Object.entries({ Kconfig: kconfig, start: config, '.config': config }))
      fs.outputFileSync(join(cwd, file), text);
    for (const action of ['--olddefconfig', '--savedefconfig=defconfig']) run(conf, [action, 'Kconfig'], cwd, {});
    const tree = parseTree(
      host,
      { roots: [{ name: 'Kconfig', folders: [cwd] }], env: {}, cwd },
      { warn() {}, print() {} },
    );
    const configured = (text: string): Configuration =>
      new Configuration(tree, parseAssignments(text, '.config', 'CONFIG_'));
    const full = renderConfig(configured(config), 'CONFIG_');
    const ours = { '.config': full, defconfig: renderMinimalConfig(configured(full), 'CONFIG_') };
    for (const [file, text] of Object.entries(ours)) fs.writeFileSync(join(cwd, `kaon-${file}`), text);
    return Object.entries(ours).some(([file, text]) => fs.readFileSync(join(cwd, file), 'utf8') !== text);
  });
  console.log(
    `${TREE_COUNT} random trees: ${differing.length === 0 ? 'the same' : `seeds ${differing.join(', ')} differ`}`,
  );
  return differing.length === 0;
}

function runCase(name: string): boolean {
  if (name === 'trees') return treesAgree();
  if (name === 'x86_64' || name === 'arm64') {
    return agrees(
      `${name}-defconfig`,
      fs.readFileSync(defconfigOf(source, name), 'utf8'),
      kconfigEnvironment(source, name),
    );
  }
  const seed = positiveInteger(name);
  const architecture = seed % 2 === 0 ? 'x86_64' : 'arm64';
  const env = kconfigEnvironment(source, architecture);
  return agrees(`${architecture}-seed-${seed}`, partialConfig(seed, env), env);
}

const results = (chosen.length > 0 ? chosen : ALL_CASES).map(runCase);
console.log(`${results.filter(Boolean).length} of ${results.length} agree`);
if (results.every(Boolean)) fs.removeSync(scratch);
else {
  console.log(`The files are in ${scratch}`);
  process.exitCode = 1;
}
