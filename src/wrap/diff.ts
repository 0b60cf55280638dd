import { isUtf8 } from 'node:buffer';
import { dirname } from 'node:path';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Host } from '../host/host.js';
import { findOnPath } from '../host/search-path.js';
import { decodeText } from '../host/text.js';
import { gitEnvironment } from './git.js';

const LINE_FEED = 0x0a;

/**
 * The text of a diff that `patch` could not read: one in UTF-16, as PowerShell writes it, or with no last line end.
 * Any other goes to it byte for byte, since the sources may be in any encoding.
 */
function mendedText(bytes: Uint8Array, diff: string): string | undefined {
  const needsDecoding = bytes[0] === 0xff || bytes[0] === 0xfe || !bytes.includes(LINE_FEED);
  if (needsDecoding) return decodeText(bytes, diff).replace(/\n?$/, '\n');
  return bytes.at(-1) !== LINE_FEED && isUtf8(bytes) ? `${Buffer.from(bytes).toString()}\n` : undefined;
}

/**
 * Applies a diff at `-p1`. A failure may leave part of it applied, so the folder should be a staging one.
 * `patch` takes a hunk whose outer lines of context do not match, and may misplace it: `status` hears of that.
 */
export function applyDiff(host: Host, diff: string, folder: string, status?: (text: string) => void): void {
  const bytes = host.readFile(diff);
  if (!bytes?.length) throw new BuildError(`'${diff}' ${bytes ? 'is empty' : 'does not exist'}`);
  const stdin = mendedText(bytes, diff);
  const command = findOnPath(host, 'patch')
    ? ['patch', '-l', '-f', '-p1', '--no-backup-if-mismatch', '-i']
    : ['git', 'apply', '--ignore-whitespace', '-p1', '--'];
  // Inside another repository, `git apply` would take the paths as relative to that one.
  const env = gitEnvironment(host, dirname(folder));
  const argv = [...command, stdin === undefined ? diff : '-'];
  const { status: code, stdout, stderr, startError } = host.run({ argv, cwd: folder, env, stdin });
  if (startError) throw new BuildError("the program 'patch' or 'git' is needed");
  if (code !== 0) throw new BuildError('it does not apply', { notes: (stdout + stderr).trim().split('\n') });
  if (/^Hunk .* with fuzz/m.test(stdout)) status?.(`'${diff}' fits only loosely; check where its changes went`);
}
