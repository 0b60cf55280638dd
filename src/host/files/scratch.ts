import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fs from 'fs-extra';
import { fileError } from '../node-host.js';

/** Makes a new folder among the system's temporary files. */
export function makeScratchFolder(prefix: string): string {
  try {
    return fs.realpathSync(fs.mkdtempSync(join(tmpdir(), prefix)));
  } catch (error) {
    throw fileError('create a folder in', tmpdir(), error);
  }
}

function allowWriting(path: string): void {
  const stats = fs.lstatSync(path);
  if (!stats.isSymbolicLink() && (stats.mode & 0o200) === 0) fs.chmodSync(path, stats.mode | 0o200);
  if (stats.isDirectory()) for (const name of fs.readdirSync(path)) allowWriting(join(path, name));
}

/** Copies a file or a tree, with its links as links. The copy is writable, even if the original is not. */
export function copyToScratch(from: string, to: string): void {
  try {
    fs.copySync(from, to, { preserveTimestamps: true });
    allowWriting(to);
  } catch (error) {
    throw fileError('copy', from, error);
  }
}
