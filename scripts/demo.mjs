// Plain JavaScript, because on a fresh clone nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const repository = fileURLToPath(new URL('..', import.meta.url));
const buildDir = 'build/demo';

function run(program, ...args) {
  const { status, error } = spawnSync(program, args, { cwd: repository, stdio: 'inherit' });
  if (error) console.error(`cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function kaon(...args) {
  console.log(`\n$ kaon ${args.join(' ')}`);
  run(process.execPath, 'dist/cli.cjs', ...args);
}

run(process.execPath, 'scripts/bootstrap.mjs');
const again = existsSync(`${repository}/${buildDir}/build.ninja`) ? ['--reconfigure'] : [];
kaon('setup', ...again, buildDir, 'examples/dot-product', ...process.argv.slice(2));
kaon('compile', '-C', buildDir);
console.log(`\n$ ${buildDir}/dot-product`);
run(`${buildDir}/dot-product`);
