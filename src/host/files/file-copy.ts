import { basename, dirname, join } from 'node:path';
import fs from 'fs-extra';
import { BuildError } from '../../diagnostics/diagnostic.js';
import { sha256 } from '../digest.js';
import { fileError } from '../node-host.js';

/** A file that is edited in place, without reading all of it. */
export interface OpenFile {
  readonly size: number;
  read(offset: number, length: number): Buffer;
  write(offset: number, bytes: Uint8Array): void;
}

function attempt<T>(action: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const isSystemError = !(error instanceof BuildError) && error instanceof Error && 'code' in error;
    throw isSystemError ? fileError(action, path, error) : error;
  }
}

/** Always the same for one path, so that what a killed run left behind goes with the next. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.kaon-${sha256(basename(path), 12)}.tmp`);
}

/** Lets `make` finish a file under another name, which then takes the place of `path` in one step. */
function replace(path: string, make: (temporary: string) => void): void {
  const temporary = temporaryBeside(path);
  attempt('install', path, () => {
    fs.removeSync(temporary);
    try {
      make(temporary);
      fs.renameSync(temporary, path);
    } catch (error) {
      fs.removeSync(temporary);
      throw error;
    }
  });
}

/** Copies a file with its times. `finish` gets the writable copy before that has its name. */
export function replaceWithCopy(source: string, path: string, finish: (copy: string) => void): void {
  replace(path, (copy) => {
    const { atimeMs, mtimeMs } = fs.statSync(source);
    fs.copyFileSync(source, copy, fs.constants.COPYFILE_FICLONE);
    fs.chmodSync(copy, 0o600);
    finish(copy);
    fs.utimesSync(copy, atimeMs / 1000, mtimeMs / 1000);
  });
}

export function replaceWithLink(pointsTo: string, path: string): void {
  replace(path, (link) => fs.symlinkSync(pointsTo, link));
}

export function readLink(path: string): string {
  return attempt('read the link', path, () => fs.readlinkSync(path));
}

export function setPermissions(path: string, bits: number): void {
  attempt('set the permissions of', path, () => fs.chmodSync(path, bits));
}

/** An id of -1 stays as it is. Gives `false` when this user may not give the file away. */
export function setOwner(path: string, user: number, group: number): boolean {
  try {
    fs.lchownSync(path, user, group);
    return true;
  } catch (error) {
    if (['EPERM', 'EINVAL'].includes((error as NodeJS.ErrnoException).code ?? '')) return false;
    throw fileError('set the owner of', path, error);
  }
}

/** Sets the mask of this process and its children, and gives the earlier one. */
export function setUmask(mask: number): number {
  return process.umask(mask);
}

export function editInPlace(path: string, edit: (file: OpenFile) => void): void {
  const descriptor = fs.openSync(path, 'r+');
  try {
    edit({
      size: fs.fstatSync(descriptor).size,
      read(offset, length) {
        const bytes = Buffer.alloc(length);
        return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, offset));
      },
      write: (offset, bytes) => void fs.writeSync(descriptor, bytes, 0, bytes.length, offset),
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Removes a file, a link or an empty folder. */
export function removeEntry(path: string): void {
  attempt('remove', path, () => (fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path)));
}

/** Copies a folder, with its links as links. */
export function copyTree(source: string, path: string): void {
  attempt('copy', source, () => fs.cpSync(source, path, { recursive: true, verbatimSymlinks: true }));
}

export function moveFile(source: string, path: string): void {
  attempt('write', path, () => fs.moveSync(source, path, { overwrite: true }));
}
