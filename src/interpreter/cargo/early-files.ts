import { join } from 'node:path';
import { FileMemo, readAhead } from '../../cargo/index.js';
import { readText } from '../../host/text.js';
import type { Build } from '../build.js';
import type { Scope } from '../scope.js';

/** The files of Cargo workspaces that were read while the Rust compiler was being looked for. */
export class EarlyFiles {
  readonly memo: FileMemo;

  constructor({ host }: Build) {
    this.memo = new FileMemo(host);
  }
}

/** Steps that need no compiler. There are none for a project that seems to leave its `Cargo.lock` to Cargo. */
export function* workspaceReading({ build, place }: Scope): Generator<void> {
  const { host } = build;
  if (!readText(host, join(place.sourceDir, 'meson.build'))?.includes('.workspace(')) return;
  yield* readAhead(host, place.sourceDir, build.state.get(EarlyFiles).memo);
}
