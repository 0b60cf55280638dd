import { BuildError } from '../diagnostics/diagnostic.js';
import type { Entry } from './entries.js';

const BLOCK = 512;

function textAt(bytes: Buffer, start: number, length: number): string {
  const field = bytes.subarray(start, start + length);
  const end = field.indexOf(0);
  return field.toString('utf8', 0, end < 0 ? field.length : end);
}

function octalAt(header: Buffer, start: number, length: number): number {
  return parseInt(textAt(header, start, length).trim() || '0', 8);
}

function isHeader(header: Buffer): boolean {
  const sum = header.reduce((total, byte, index) => total + (index >= 148 && index < 156 ? 0x20 : byte), 0);
  return header.length === BLOCK && sum === octalAt(header, 148, 8);
}

function nameIn(header: Buffer): string {
  const prefix = header.toString('latin1', 257, 263) === 'ustar\0' ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** Reads an uncompressed ustar, pax or GNU archive. The `tar` package would slow every setup, and goes round the host. */
export function readTar(bytes: Buffer): Entry[] {
  const entries: Entry[] = [];
  /** The long names that an earlier header has given for the next entry. */
  const extended = new Map<string, string>();
  for (let offset = 0; offset < bytes.length && bytes[offset] !== 0;) {
    const header = bytes.subarray(offset, offset + BLOCK);
    const size = octalAt(header, 124, 12);
    const data = bytes.subarray(offset + BLOCK, offset + BLOCK + size);
    if (!isHeader(header) || data.length !== size) throw new BuildError('it is damaged, or not a tar or zip archive');
    offset += BLOCK + Math.ceil(size / BLOCK) * BLOCK;

    const type = textAt(header, 156, 1);
    if (type === 'L' || type === 'K') extended.set(type === 'L' ? 'path' : 'linkpath', textAt(data, 0, size));
    else if (type === 'x') {
      for (const [, key = '', value = ''] of data.toString().matchAll(/^\d+ (\w+)=(.*)$/gm)) extended.set(key, value);
    } else if (type !== 'g') {
      const path = extended.get('path') ?? nameIn(header);
      const target = extended.get('linkpath') ?? textAt(header, 157, 100);
      extended.clear();
      if (type === '5' || path.endsWith('/')) entries.push({ kind: 'directory', path });
      else if (type === '1' || type === '2')
        entries.push({ kind: type === '1' ? 'hardlink' : 'symlink', path, target });
      else if (['', '0', '7'].includes(type)) entries.push({ kind: 'file', path, data, mode: octalAt(header, 100, 8) });
      else throw new BuildError(`its entry '${path}' is not a file, a folder or a link`);
    }
  }
  return entries;
}
