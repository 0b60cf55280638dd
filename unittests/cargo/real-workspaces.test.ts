import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import fs from 'fs-extra';
import { expect, test } from 'vitest';
import { CargoConfig } from '../../src/cargo/index.js';
import { NodeHost } from '../../src/host/node-host.js';
import { Sandbox } from '../support/sandbox.js';
import { needsTools } from '../support/tools.js';
import { cargoPlan, kaonPlan, type Question } from './oracle.js';

/** Folders, or published crates that ship a lock file. Set the variable to compare others. */
const INPUTS = (process.env['KAON_CARGO_INPUTS'] ?? ['ripgrep@15.1.0', 'tokei@12.1.2'].join(delimiter)).split(
  delimiter,
);
const QUESTIONS: Question[] = [
  {},
  { dev: true },
  { triple: 'x86_64-pc-windows-msvc', profile: 'release' },
  { triple: 'aarch64-apple-darwin', dev: true, defaultFeatures: false },
];

function folderOf(input: string): string {
  if (fs.existsSync(input)) return input;
  const box = new Sandbox();
  execaSync('cargo', ['info', input], { cwd: box.root });
  const top = join(new CargoConfig(new NodeHost(), box.root).home, 'registry/src');
  const copies = fs.readdirSync(top).map((registry) => join(top, registry, input.replace('@', '-')));
  fs.copySync(
    copies.find((dir) => fs.existsSync(dir))!,
    box.sourceDir,
  );
  return box.sourceDir;
}

test.for(INPUTS)(
  'the crates, features and dependencies of %s are those of Cargo',
  { timeout: 300_000 },
  (input, context) => {
    needsTools(context, 'cargo', 'rustc');
    const dir = folderOf(input);
    for (const question of QUESTIONS) {
      expect(kaonPlan(dir, question), JSON.stringify(question)).toEqual(cargoPlan(dir, question));
    }
  },
);
