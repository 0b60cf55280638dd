import { loadZip } from '../host/files/archive-libraries.js';
import { assertSize, type Entry } from './entries.js';

const TYPE_BITS = 0o170000;
const SYMLINK_TYPE = 0o120000;

/** The library checks each entry's CRC, and inflates no more than the size that the entry declares. */
export function readZip(bytes: Buffer, limit: number): Entry[] {
  const members = new (loadZip())(bytes, { noSort: true }).getEntries();
  const size = members.reduce((total, { header }) => total + Math.max(header.size, header.compressedSize), 0);
  assertSize(size, limit);
  return members.map((member): Entry => {
    const [path, mode] = [member.entryName, member.attr >>> 16];
    if (member.isDirectory) return { kind: 'directory', path };
    const data = member.getData();
    if ((mode & TYPE_BITS) === SYMLINK_TYPE) return { kind: 'symlink', path, target: data.toString() };
    return { kind: 'file', path, data, mode: mode | 0o644 };
  });
}
