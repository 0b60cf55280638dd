import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { copyCrate } from '../../scripts/downloads/published-crate.js';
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

test.for(INPUTS)(
  'the crates, features and dependencies of %s are those of Cargo',
  { timeout: 300_000 },
  (input, context) => {
    needsTools(context, 'cargo', 'rustc');
    const dir = new Sandbox().sourceDir;
    copyCrate(input, dir);
    for (const question of QUESTIONS) {
      expect(kaonPlan(dir, question), JSON.stringify(question)).toEqual(cargoPlan(dir, question));
    }
  },
);
