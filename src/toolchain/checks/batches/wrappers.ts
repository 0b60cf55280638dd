import type { Compiler } from '../../../graph/toolchain.js';
import type { Host } from '../../../host/host.js';
import { findOnPath } from '../../../host/search-path.js';

/** A larger program is a compiler's own driver, which is slow to read. */
const LARGEST_SCRIPT = 500_000;

const wrapped = new WeakMap<Compiler, boolean>();

function isScript(host: Host, name: string): boolean {
  const path = findOnPath(host, name);
  if (path === undefined || (host.status(path)?.size ?? 0) > LARGEST_SCRIPT) return false;
  return Buffer.from(host.readFile(path)?.subarray(0, 2) ?? []).toString() === '#!';
}

export function runsScript(host: Host, command: readonly string[]): boolean {
  const isShell = (word: string): boolean => /(?:^|\/)(?:\w*sh|python[\d.]*|perl|node)$/.test(word);
  return command.some((word) => isShell(word) || (!word.startsWith('-') && isScript(host, word)));
}

/** A script may add `-Werror` or a static library unseen, and under those one check can help another. */
export function isWrappedInScript(host: Host, compiler: Compiler): boolean {
  const answer = wrapped.get(compiler) ?? runsScript(host, compiler.command);
  wrapped.set(compiler, answer);
  return answer;
}
