import { inflateRawSync } from 'node:zlib';
import { BuildError } from '../diagnostics/diagnostic.js';
import type { Entry } from './entries.js';

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const STORED = 0;
const DEFLATED = 8;
const SYMLINK_TYPE = 0o120000;

function contentOf(bytes: Buffer, record: Buffer): Buffer {
  const [encrypted, method] = [record.readUInt16LE(8) & 1, record.readUInt16LE(10)];
  if (encrypted || (method !== STORED && method !== DEFLATED)) {
    throw new BuildError('only zip entries that are stored or deflated, and not encrypted, are supported');
  }
  const local = bytes.subarray(record.readUInt32LE(42));
  const start = 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  const packed = local.subarray(start, start + record.readUInt32LE(20));
  return method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: record.readUInt32LE(24) + 1 });
}

/** Reads a zip archive by its central directory. */
export function readZip(bytes: Buffer): Entry[] {
  const endAt = bytes.lastIndexOf(END_OF_DIRECTORY);
  if (endAt < 0) throw new BuildError('it is cut short');
  const [count, start] = [bytes.readUInt16LE(endAt + 10), bytes.readUInt32LE(endAt + 16)];
  if (count === 0xffff || start === 0xffffffff) throw new BuildError('Zip64 archives are not supported');
  const entries: Entry[] = [];
  for (let record = bytes.subarray(start); entries.length < count;) {
    const nameEnd = 46 + record.readUInt16LE(28);
    const path = record.toString('utf8', 46, nameEnd);
    const mode = record.readUInt16LE(40);
    if (path.endsWith('/')) entries.push({ kind: 'directory', path });
    else if ((mode & 0o170000) === SYMLINK_TYPE) {
      entries.push({ kind: 'symlink', path, target: contentOf(bytes, record).toString() });
    } else entries.push({ kind: 'file', path, data: contentOf(bytes, record), mode: mode | 0o644 });
    record = record.subarray(nameEnd + record.readUInt16LE(30) + record.readUInt16LE(32));
  }
  return entries;
}
