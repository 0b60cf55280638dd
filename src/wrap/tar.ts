import type { ReadEntry } from 'tar';
import { BuildError } from '../diagnostics/diagnostic.js';
import { loadTar } from '../host/files/archive-libraries.js';
import type { Entry } from './entries.js';

function toEntry({ type, path, linkpath = '', mode = 0o644 }: ReadEntry, chunks: readonly Buffer[]): Entry {
  switch (type) {
    case 'Directory':
    case 'GNUDumpDir':
      return { kind: 'directory', path };
    case 'SymbolicLink':
      return { kind: 'symlink', path, target: linkpath };
    case 'Link':
      return { kind: 'hardlink', path, target: linkpath };
    case 'File':
    case 'OldFile':
    case 'ContiguousFile':
      return { kind: 'file', path, mode, data: (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks) };
    default:
      throw new BuildError(`its entry '${path}' is not a plain file, a folder or a link`);
  }
}

/** Reads an uncompressed archive. The library only parses: what is written is up to `writeEntries`. */
export function readTar(bytes: Buffer): Entry[] {
  // The library would undo another layer of compression, past the size limit.
  if (bytes.toString('latin1', 0, 2) === '\x1f\x8b') throw new BuildError('it is compressed twice');
  if (bytes.length % 512 !== 0 && bytes.at(-1) !== 0) throw new Error('not a whole tar or zip archive');
  const members: [ReadEntry, Buffer[]][] = [];
  const parser = new (loadTar().Parser)({ strict: true, brotli: false, zstd: false });
  parser.on('entry', (member: ReadEntry) => {
    const chunks: Buffer[] = [];
    members.push([member, chunks]);
    member.on('data', (chunk) => chunks.push(chunk));
  });
  parser.on('ignoredEntry', (member: ReadEntry) => members.push([member, []]));
  // With no listener for 'error', damage is thrown from here.
  parser.end(bytes);
  if (members.length === 0) throw new Error('not a tar or zip archive');
  return members.map(([member, chunks]) => toEntry(member, chunks));
}
