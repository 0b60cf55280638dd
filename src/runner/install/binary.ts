import { BuildError } from '../../diagnostics/diagnostic.js';
import { editInPlace } from '../../host/files/file-copy.js';
import type { Host } from '../../host/host.js';
import type { BinaryEdits } from '../../planner/install.js';
import { editRpath } from './elf-rpath.js';

const PADDING = /^X+$/;

/** The install rpath, and then what the user's own link arguments added. */
export function finalRpath(linked: string, { buildRpaths, installRpaths }: BinaryEdits): string {
  const kept = linked
    .split(':')
    .filter((entry) => entry !== '' && !PADDING.test(entry) && !buildRpaths.includes(entry));
  return [...new Set([...installRpaths, ...kept])].join(':');
}

export function fixRpath(copy: string, destination: string, edits: BinaryEdits): void {
  if (edits.buildRpaths.length + edits.installRpaths.length === 0) return;
  try {
    editInPlace(copy, (file) => editRpath(file, (linked) => finalRpath(linked, edits)));
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    throw new BuildError(`cannot set the rpath of '${destination}': ${error.message}`);
  }
}

export function stripBinary(host: Host, copy: string, destination: string, { stripCommand }: BinaryEdits): void {
  const { status, stderr, startError } = host.run({ argv: [...stripCommand, copy] });
  if (status === 0) return;
  throw new BuildError(`cannot strip '${destination}' with ${stripCommand.join(' ')}`, {
    notes: [startError ?? (stderr.trim() || `its exit status was ${status}`)],
  });
}
