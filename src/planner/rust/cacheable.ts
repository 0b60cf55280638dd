// sccache keeps a library only if rustc is called as Cargo calls it: with one `--emit`, rustc's own names for the
// outputs, and no files of arguments.

import { basename, dirname, join } from 'node:path';
import type { CrateContext } from './sources.js';

/** Runs a command with the lines of each `@FILE` in its place. */
const WITH_FILES_READ = [
  `IFS=$(printf '\\n_'); IFS=\${IFS%_}; set -f;`,
  'for word do shift; case $word in',
  '@*) words=$(cat -- "${word#@}") || exit; set -- "$@" $words;;',
  '*) set -- "$@" "$word";;',
  'esac; done; exec "$@"',
].join(' ');

export interface CacheableCall {
  /** Goes before the launcher. */
  readonly prefix: readonly string[];
  readonly outDir: string;
  readonly emit: readonly string[];
  readonly depfile: string;
}

/** Gives nothing for a crate that has no launcher, or whose file is not named as rustc would name it. */
export function cacheableCall(context: CrateContext, output: string): CacheableCall | undefined {
  const { name, metadata } = context.target.crate;
  const stem = `${name}-${metadata}`;
  if (context.compiler('rust').launcher.length === 0 || basename(output) !== `lib${stem}.rlib`) return undefined;
  const outDir = dirname(output);
  const prefix = ['sh', '-c', WITH_FILES_READ, 'sh'];
  return { prefix, outDir, emit: ['--emit=dep-info,link'], depfile: join(outDir, `${stem}.d`) };
}
