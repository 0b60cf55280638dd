// Makes a fresh clone ready to run. It needs nothing but Node, so it is not in TypeScript.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function run(program, ...args) {
  const { status } = spawnSync(program, args, { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync(`${root}node_modules/.package-lock.json`)) run('npm', 'ci', '--include=dev', '--ignore-scripts');
run(process.execPath, '--import', 'tsx', 'scripts/build.ts');
