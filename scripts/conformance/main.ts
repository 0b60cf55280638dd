// Runs Meson's own test cases through `kaon cases`.
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { execaSync } from 'execa';
import { slice } from '../../src/cli/subcommand.js';
import { NodeHost } from '../../src/host/node-host.js';
import { discoverCases } from '../../src/runner/cases/discover.js';
import { isInSlice, type Slice } from '../../src/runner/slice.js';
import { EXCEPTIONS } from './exceptions.js';
import { pythonSource } from '../downloads/python-source.js';

const SUITES = [
  'common',
  'native',
  'failing',
  'failing build',
  'failing test',
  'warning',
  'keyval',
  'linuxlike',
  'python',
  'rust',
];

const flags = new Command('npm run conformance --')
  .option('--slice <i/n>', 'deal the cases into N slices, and run slice I', slice)
  .option('--only <regex>', "run only the cases whose 'suite/name' matches")
  .option('--exceptions', 'run the known exceptions, to see whether they still are')
  .option('--fail-on-skip', 'count a case that skips itself as failed')
  .option('-j, --jobs <count>', 'how many cases run at once')
  .parse()
  .opts<{ slice?: Slice; only?: string; exceptions?: boolean; failOnSkip?: boolean; jobs?: string }>();

const root = join(pythonSource('meson'), 'test cases');
const all = discoverCases(
  new NodeHost(),
  SUITES.map((suite) => join(root, suite)),
);
const unknown = [...EXCEPTIONS.keys()].filter((name) => !all.some((testCase) => testCase.name === name));
if (unknown.length > 0) throw new Error(`these exceptions name no case: ${unknown.join(', ')}`);

const only = new RegExp(flags.only ?? '');
const chosen = all.filter(({ name }) => only.test(name)).filter((_, position) => isInSlice(position, flags.slice));
for (const { name } of chosen) {
  if (EXCEPTIONS.has(name)) console.log(`Known exception: ${name}: ${EXCEPTIONS.get(name)}`);
}

const folders = chosen.filter(({ name }) => EXCEPTIONS.has(name) === Boolean(flags.exceptions)).map(({ dir }) => dir);
if (folders.length === 0) {
  console.error('No case is left to run.');
  process.exit(1);
}
const cli = resolve(import.meta.dirname, '../../dist/cli.cjs');
const settings = [...(flags.failOnSkip ? ['--fail-on-skip'] : []), ...(flags.jobs ? ['-j', flags.jobs] : [])];
const args = [cli, 'cases', '--any-wording', ...settings, ...folders];
// The cases share a cache of checks with each other, and not with the user's projects.
const env = { XDG_CACHE_HOME: resolve(import.meta.dirname, '../../.cache') };
process.exitCode = execaSync(process.execPath, args, { env, stdio: 'inherit', reject: false }).exitCode ?? 1;
