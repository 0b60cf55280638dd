import fs from 'fs-extra';
import { loadTar } from './archive-libraries.js';
import { fileError } from '../node-host.js';

export interface TarRequest {
  readonly file: string;
  /** The folder that `entries` are relative to. */
  readonly cwd: string;
  /** Every file and folder, in order. */
  readonly entries: readonly string[];
  /** The time that all entries get. They get no owner. */
  readonly modified: Date;
  readonly gzip?: boolean;
}

export function writeTar({ file, cwd, entries, modified, gzip }: TarRequest): void {
  try {
    // The library takes a leading `@` as the name of another archive to copy from.
    const names = entries.map((entry) => (entry.startsWith('@') ? `./${entry}` : entry));
    const options = { file, cwd, gzip, mtime: modified, portable: true, noDirRecurse: true, strict: true };
    // A portable archive would otherwise date its folders to 1970, which tar warns of.
    loadTar().create({ ...options, sync: true, onWriteEntry: (entry) => void (entry.noMtime = false) }, names);
  } catch (error) {
    throw fileError('write', file, error);
  }
}

/** For archives that kaon or git has just made: links may point anywhere, as they did in the source. */
export function unpackOwnTar(file: string, folder: string): void {
  try {
    fs.ensureDirSync(folder);
    loadTar().extract({ file, cwd: folder, sync: true, strict: true, preservePaths: true, preserveOwner: false });
  } catch (error) {
    throw fileError('unpack', file, error);
  }
}
